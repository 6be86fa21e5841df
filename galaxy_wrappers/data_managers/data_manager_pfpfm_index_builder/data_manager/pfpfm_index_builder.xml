<tool id="pfpfm_index_builder_data_manager" name="pfpfm index builder" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" tool_type="manage_data" profile="@PROFILE@" license="MIT">
    <description>adds a built-in index</description>
    <macros>
        <import>macros.xml</import>
        <token name="@SOURCES@"><![CDATA[
            @NAME_OF@
            #set $has_genome = str($genome) not in ('', 'None')
            #set $sources = [(str($genome.fields.name), str($genome.fields.path))] if $has_genome else []
            #set $sources += [(name_of(each), str(each)) for each in $references if each]
        ]]></token>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @SOURCES@
        #if not ($has_genome or ($sources and $index_id))
            echo "Choose a genome, or choose sequences from your history and give a unique ID." >&2 &&
            exit 1 &&
        #end if
        mkdir -p '$entry.extra_files_path' &&
        @BUILD@
        -o '$entry.extra_files_path/index.idx' &&
        cp '$entry_json' '$entry'
    ]]></command>
    <configfiles>
        <expand macro="dataset_groups"/>
        <configfile name="entry_json"><![CDATA[@SOURCES@
#import json
#set $known = $genome.fields if $has_genome else None
#set $row = {
    'value': str($index_id or ($known and $known.value)),
    'dbkey': str($known.dbkey if $known else $index_id),
    'name': ' '.join(str($index_name or ($known.name if $known else $index_id)).split()),
    'path': 'index.idx',
}
${json.dumps({'data_tables': {'pfpfm_indexes': [$row]}})}
]]></configfile>
    </configfiles>
    <inputs>
        <param name="genome" type="select" optional="true" label="Genome" help="From the all_fasta data table. Leave empty to index only sequences from your history.">
            <options from_data_table="all_fasta">
                <filter type="sort_by" column="2"/>
            </options>
        </param>
        <param name="references" type="data" format="@REFERENCE_FORMATS@" multiple="true" optional="true" label="Sequences from your history" help="Datasets or a collection, indexed together with the genome above, if any."/>
        <expand macro="groups"/>
        <param name="index_name" type="text" optional="true" label="Name shown to users" help="Leave empty to use the genome's name.">
            <!-- It is written as JSON and never reaches a shell. -->
            <sanitizer sanitize="false"/>
        </param>
        <param name="index_id" type="text" optional="true" label="Unique ID" help="Leave empty to use the genome's ID. An index without a genome, or a second one of the same genome, needs its own.">
            <validator type="regex" message="Use letters, digits, '_', '-' and '.', and start with a letter or digit.">([A-Za-z0-9][A-Za-z0-9_.-]*)?\Z</validator>
        </param>
        <expand macro="build_options"/>
    </inputs>
    <outputs>
        <data name="entry" format="data_manager_json"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="genome" value="fragment"/>
            <output name="entry">
                <assert_contents>
                    <has_text text='"value": "fragment", "dbkey": "lambda", "name": "A fragment of phage lambda"'/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="genome" value="fragment"/>
            <param name="index_name" value="It's &quot;new&quot; $(echo a)"/>
            <param name="index_id" value="fragment_v2"/>
            <output name="entry">
                <assert_contents>
                    <has_json_property_with_text property="value" text="fragment_v2"/>
                    <has_json_property_with_text property="name" text="It's &quot;new&quot; $(echo a)"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="references" value="fragment.fa" ftype="fasta"/>
            <conditional name="groups">
                <param name="source" value="dataset"/>
            </conditional>
            <param name="index_id" value="from_history"/>
            <param name="compact" value="true"/>
            <section name="advanced">
                <param name="layout" value="runs"/>
            </section>
            <output name="entry">
                <assert_contents>
                    <has_text text='"value": "from_history", "dbkey": "from_history", "name": "from_history"'/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
Builds a pfpfm index of a genome from the ``all_fasta`` data table, of sequences from your history, or of both, and adds it
to ``pfpfm_indexes``. Users then find it under *Built-in index* in the pfpfm tools. If it has groups, say so in its name.

For a genome the job needs about 5 bytes of memory for each base, plus 300 MB. The index takes about 3 bytes for each base,
on disk and in the memory of every job that searches it. A compact index needs half of both.
A collection of near-copies needs a small part of that.

@HELP_GROUPS@
    ]]></help>
    <expand macro="citations"/>
</tool>
