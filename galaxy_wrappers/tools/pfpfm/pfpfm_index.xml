<tool id="pfpfm_index" name="pfpfm index" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>a genome or a collection of genomes for exact matching</description>
    <macros>
        <import>macros.xml</import>
        <token name="@SOURCES@"><![CDATA[
            @NAME_OF@
            #set $sources = [(name_of(each), str(each)) for each in $references]
        ]]></token>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @SOURCES@
        @BUILD@
        $advanced.forward_only
        -o index.idx
    ]]></command>
    <configfiles>
        <expand macro="dataset_groups"/>
    </configfiles>
    <inputs>
        <param name="references" type="data" format="@REFERENCE_FORMATS@" multiple="true" label="Reference sequences" help="All the datasets that you select, or all of a collection, go into one index."/>
        <expand macro="groups"/>
        <expand macro="build_options">
            <param argument="--forward-only" type="boolean" truevalue="--forward-only" falsevalue="" label="Index the given strand only" help="For strand-specific counts. Only 'pfpfm count' can use such an index."/>
        </expand>
    </inputs>
    <outputs>
        <data name="index" format="binary" from_work_dir="index.idx" label="${tool.name} on ${on_string}">
            <!-- A server that lacks the datatype keeps binary. -->
            <change_format>
                <when input="${'pfpfm_index' in $references[0].datatypes_registry.datatypes_by_extension}" value="True" format="pfpfm_index"/>
            </change_format>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="references" value="reference.fa,extra.fa.gz"/>
            <conditional name="groups">
                <param name="source" value="record"/>
            </conditional>
            <param name="compact" value="true"/>
            <section name="advanced">
                <param name="layout" value="runs"/>
                <param name="w" value="6"/>
                <param name="p" value="16"/>
                <param name="forward_only" value="true"/>
            </section>
            <output name="index" ftype="pfpfm_index">
                <assert_contents>
                    <has_size min="500"/>
                </assert_contents>
            </output>
            <assert_command>
                <has_text_matching expression="--group-by record +--compact +--layout runs +-w 6 +-p 16 .*--forward-only"/>
            </assert_command>
            <assert_stderr>
                <has_text_matching expression="2,?360 bases"/>
                <has_text text="runs"/>
            </assert_stderr>
        </test>
        <test expect_num_outputs="1">
            <param name="references" value="reference.fa"/>
            <conditional name="groups">
                <param name="source" value="taxonomy"/>
                <param name="taxonomy" value="taxdump.tar.gz" ftype="tar.gz"/>
                <param name="table" value="taxa.tsv" ftype="tabular"/>
                <param name="name_column" value="2"/>
                <param name="group_column" value="the taxon's ID"/>
            </conditional>
            <output name="index" ftype="pfpfm_index">
                <assert_contents>
                    <has_size min="500"/>
                </assert_contents>
            </output>
            <assert_stderr>
                <has_text text="2 groups"/>
            </assert_stderr>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <param name="references" value="extra.fa.gz"/>
            <section name="advanced">
                <param name="regions" value="regions.bed" ftype="bed"/>
            </section>
            <assert_stderr>
                <has_text_matching expression="line 1: .*left"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Builds the index that the other pfpfm tools search. Build it once, then choose *Index from your history* in them. If
your genome is among the built-in indexes, or is as small as a bacterium's and needs no groups, you can skip this step:
those tools also take a FASTA.

**Input**

FASTA, GenBank, EMBL or 2bit. Select several datasets to search them together, for example a host genome and a
spike-in control. Give each sequence its own name, or reported positions will be ambiguous.

@HELP_GROUPS@

**Output**

One dataset. For a genome it has about 3 bytes for each base, and building takes about 5 bytes of memory for each. A
compact index needs half of both. A collection of near-copies, such as the genomes of one virus, gets the *runs* layout, which needs a small part of that.
    ]]></help>
    <expand macro="citations"/>
</tool>
