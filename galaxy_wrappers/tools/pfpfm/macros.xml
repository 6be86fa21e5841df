<macros>
    <token name="@TOOL_VERSION@">0.3.0</token>
    <token name="@VERSION_SUFFIX@">0</token>
    <token name="@PROFILE@">24.2</token>
    <token name="@REFERENCE_FORMATS@">fasta,fasta.gz,fasta.bz2,genbank,genbank.gz,embl,twobit</token>
    <xml name="requirements">
        <edam_topics>
            <edam_topic>topic_0080</edam_topic>
        </edam_topics>
        <requirements>
            <requirement type="package" version="@TOOL_VERSION@">pfpfm</requirement>
        </requirements>
        <version_command>pfpfm --version</version_command>
    </xml>
    <xml name="shell_requirements">
        <requirements>
            <requirement type="package" version="9.5">coreutils</requirement>
            <yield/>
        </requirements>
        <version_command>cat --version | head -n 1</version_command>
    </xml>
    <xml name="citations">
        <citations>
            <citation type="doi">10.4230/LIPIcs.WABI.2023.13</citation>
        </citations>
    </xml>

    <!-- Outside a collection, Galaxy gives a name with its punctuation replaced. The true one must be quoted. -->
    <token name="@NAME_OF@"><![CDATA[
        #import re
        #import shlex
        #set $has_own_name = lambda each: hasattr(each, 'unsanitized') and str(each.element_identifier) == str(each.name)
        #set $name_of = lambda each: ' '.join(str(each.unsanitized.name if has_own_name(each) else each.element_identifier).split())
    ]]></token>

    <!-- Building an index. $sources lists the references as (name, path). -->
    <token name="@NAME_LINKS@"><![CDATA[
        ## A group table may name a dataset, so a link keeps all of that name that a file's name can hold.
        #set $file_names = [re.sub(r'[\x00-\x1f/]', '_', each[0]).lstrip('.') for each in $sources]
        #set $links = ['references/%d/%s' % (at + 1, each.encode()[:240].decode(errors='ignore') or 'reference') for at, each in enumerate($file_names)]
    ]]></token>
    <token name="@BUILD@"><![CDATA[
        @NAME_LINKS@
        #for $link, $source in zip($links, $sources)
            mkdir -p '${link.rpartition("/")[0]}' && ln -s '$source[1]' ${shlex.quote($link)} &&
        #end for
        pfpfm-index
        #for $link in $links
            ${shlex.quote($link)}
        #end for
        #if $groups.source in ('table', 'taxonomy')
            #if $groups.table
                --groups '$groups.table'
            #end if
            #if $groups.name_column
                --name-column=${shlex.quote(' '.join(str($groups.name_column).split()))}
            #end if
            #if $groups.group_column
                --group-column=${shlex.quote(' '.join(str($groups.group_column).split()))}
            #end if
            #if $groups.source == 'taxonomy'
                --taxonomy '$groups.taxonomy'
            #end if
        #elif $groups.source == 'dataset'
            --groups '$dataset_groups'
        #elif $groups.source == 'record'
            --group-by record
        #end if
        $compact
        --layout $advanced.layout
        #if $advanced.regions
            --regions '$advanced.regions'
        #end if
        #if str($advanced.w)
            -w $advanced.w
        #end if
        #if str($advanced.p)
            -p $advanced.p
        #end if
        --threads "\${GALAXY_SLOTS:-1}"
        \${GALAXY_MEMORY_MB:+--max-memory "\${GALAXY_MEMORY_MB}M"}
    ]]></token>
    <!-- In a table, the names of groups never reach a shell. -->
    <xml name="dataset_groups">
        <configfile name="dataset_groups"><![CDATA[@SOURCES@
@NAME_LINKS@
name,group
#for $link, $source in zip($links, $sources)
#set $group = re.sub(r'(?i)\.(fa|fasta|fna|fas|gb|gbk|gbff|genbank|embl|2bit)(\.gz|\.bz2)?$', '', $source[0])
"${link.replace('"', '""')}","${group.replace('"', '""')}"
#end for
]]></configfile>
    </xml>
    <xml name="column" tokens="argument,label,help">
        <param argument="@ARGUMENT@" type="text" optional="true" label="@LABEL@" help="@HELP@">
            <!-- The command quotes it. -->
            <sanitizer sanitize="false"/>
        </param>
    </xml>
    <xml name="name_column">
        <expand macro="column" argument="--name-column" label="Column of the names" help="Its heading or its number. Leave empty for the first column."/>
    </xml>
    <xml name="groups">
        <conditional name="groups">
            <param name="source" type="select" label="Groups" help="Such as lineages, species, or host and pathogen. They are needed to classify reads, to profile a sample, and to count or filter by group.">
                <option value="none">No groups</option>
                <option value="dataset">A group for each dataset or collection element, named after it</option>
                <option value="table">Groups from a table</option>
                <option value="record">A group for each sequence, named after it</option>
                <option value="taxonomy">Species and other taxa, from NCBI's taxonomy</option>
            </param>
            <when value="none"/>
            <when value="dataset"/>
            <when value="table">
                <param name="table" argument="--groups" type="data" format="tabular,csv,tsv,txt" label="Table of groups" help="One column names a sequence or a dataset, and another gives its group. Semicolons make a tree, as in Bacteria;Escherichia;K-12."/>
                <expand macro="name_column"/>
                <expand macro="column" argument="--group-column" label="Column of the groups" help="Its heading or its number. Several, as in genus,species, make a tree. Leave empty if the table has two columns."/>
            </when>
            <when value="record"/>
            <when value="taxonomy">
                <param argument="--taxonomy" type="data" format="tar,tar.gz,tgz" label="Taxonomy" help="NCBI's taxdump.tar.gz, as it is downloaded."/>
                <param name="table" argument="--groups" type="data" format="tabular,csv,tsv,txt" optional="true" label="Table of taxon IDs" help="Such as seqid2taxid.map or assembly_summary.txt. Leave empty if the sequences' names hold kraken:taxid|N."/>
                <expand macro="name_column"/>
                <expand macro="column" argument="--group-column" label="Column of the taxon IDs" help="Its heading or its number. Leave empty for NCBI's own tables, and for one of two columns."/>
            </when>
        </conditional>
    </xml>
    <xml name="build_options">
        <param argument="--compact" type="boolean" truevalue="--compact" falsevalue="" label="Build a compact index" help="It takes about half the memory, to build and to search. The answers are the same, and come more slowly."/>
        <section name="advanced" title="Advanced options: layout, regions, tuning" expanded="false">
            <param argument="--layout" type="select" label="Layout" help="Affects speed and size, never the results. On a cluster, a large collection of near-copies may start sooner with Runs, which asks for less memory.">
                <option value="auto">Automatic</option>
                <option value="plain">Plain: for one genome, or unrelated ones</option>
                <option value="runs">Runs: small, for 20 or more near-copies of a genome</option>
            </param>
            <param argument="--regions" type="data" format="bed,tabular,csv,tsv,txt" optional="true" label="Index only these regions" help="A BED file, such as a gene panel, or a list of sequence names. Positions stay those of the whole sequence."/>
            <param argument="-w" type="integer" min="2" max="12" optional="true" label="Trigger length" help="Affects speed and index size, never the results. Leave empty for the default."/>
            <param argument="-p" type="integer" min="1" max="1024" optional="true" label="Average phrase length" help="Affects speed and index size, never the results. Leave empty for the default."/>
            <yield/>
        </section>
    </xml>

    <!-- Seeds -->
    <xml name="min_length">
        <param argument="--min-length" type="integer" min="1" value="31" label="Minimum seed length" help="A seed is a stretch of a read that matches the reference exactly. Shorter seeds find noisier reads, but below about 25 bases they occur by chance in a human-size genome."/>
    </xml>
    <xml name="min_count">
        <param argument="--min-count" type="integer" min="1" value="1" label="Minimum occurrences of a seed" help="Raise this to find only sequence that is repeated, or shared by several genomes of the reference."/>
    </xml>
    <xml name="count_low_complexity">
        <param name="count_low_complexity" argument="--min-complexity" type="boolean" truevalue="--min-complexity 0" falsevalue="" label="Count low-complexity seeds too" help="Not recommended: repeats such as CACACA... occur in most genomes, so unrelated reads would match."/>
    </xml>
    <xml name="positions">
        <param argument="--positions" type="integer" min="0" value="0" label="Reference positions to list per row" help="Adds a column with up to this many places where the match occurs. 0 leaves it out."/>
    </xml>
    <xml name="column_names" tokens="names">
        <action name="column_names" type="metadata" default="@NAMES@"/>
    </xml>

    <!-- Summary and plot -->
    <token name="@REPORTS@"><![CDATA[
        #if $reports.summary
            --summary summary.tsv
        #end if
        #if $reports.plot
            --plot plot.png
        #end if
        #if $reports.sample
            --sample='$reports.sample'
        #else
            --sample=${shlex.quote($name_of($members[0]))}
        #end if
    ]]></token>
    <xml name="report_options" token_expanded="false" token_plot_help="Shows how much of each read matches, which helps in choosing a threshold.">
        <section name="reports" title="Summary and plot" expanded="@EXPANDED@">
            <param argument="--summary" type="boolean" label="Output a summary table" help="One row of totals for this sample."/>
            <param argument="--plot" type="boolean" label="Output a plot" help="@PLOT_HELP@"/>
            <param argument="--sample" type="text" optional="true" label="Sample name in the reports" help="Leave empty to use the name of the dataset or collection element.">
                <!-- Inside single quotes, only a single quote means anything to the shell. -->
                <sanitizer invalid_char="_">
                    <valid initial="string.ascii_letters,string.digits,string.punctuation">
                        <add value=" "/>
                        <remove value="'"/>
                    </valid>
                    <mapping initial="none">
                        <add source="'" target="'&quot;'&quot;'"/>
                    </mapping>
                </sanitizer>
            </param>
        </section>
    </xml>
    <xml name="report_outputs" tokens="columns">
        <data name="summary" format="tabular" from_work_dir="summary.tsv" label="${tool.name} on ${on_string}: summary">
            <filter>reports['summary']</filter>
            <actions>
                <action name="column_names" type="metadata" default="sample,reads,bases,matched_reads,matched_percent,@COLUMNS@"/>
            </actions>
        </data>
        <data name="plot" format="png" from_work_dir="plot.png" label="${tool.name} on ${on_string}: plot">
            <filter>reports['plot']</filter>
        </data>
    </xml>

    <!-- Tests -->
    <xml name="test_cached_index">
        <conditional name="reference">
            <param name="source" value="cached"/>
            <param name="cached_index" value="lambda_pieces"/>
        </conditional>
    </xml>
    <xml name="test_history_index" token_file="reference.idx" token_type="binary">
        <conditional name="reference">
            <param name="source" value="index"/>
            <param name="index" value="@FILE@" ftype="@TYPE@"/>
        </conditional>
    </xml>
    <xml name="test_fasta_reference">
        <conditional name="reference">
            <param name="source" value="fasta"/>
            <param name="fasta" value="reference.fa" ftype="fasta"/>
        </conditional>
    </xml>
    <xml name="test_pair" token_name="my pair">
        <collection type="paired" name="@NAME@">
            <element name="forward" value="pairs_1.fastq.gz" ftype="fastqsanger.gz"/>
            <element name="reverse" value="pairs_2.fastq.gz" ftype="fastqsanger.gz"/>
        </collection>
    </xml>
    <xml name="test_plot">
        <output name="plot" ftype="png">
            <assert_contents>
                <has_image_width min="400"/>
            </assert_contents>
        </output>
    </xml>

    <!-- Help -->
    <token name="@HELP_SEEDS@"><![CDATA[
A **seed** is a stretch of a read that matches the reference letter for letter and is not part of a longer such stretch
(a super-maximal exact match, or SMEM). An error-free read from the reference is one long seed. Each sequencing error or
variant cuts a seed in two.
    ]]></token>
    <token name="@HELP_GROUPS@"><![CDATA[
**Groups**

With groups, **pfpfm count** and **seed** say in which of them a sequence occurs, **pfpfm classify** and **tag** give each
read its group, **pfpfm profile** says what a sample is made of, and **pfpfm filter** can remove one group and spare the others.

If each genome is a dataset, put them in a collection and choose *A group for each dataset*. An ending such as ``.fasta``
is dropped from the names. If one FASTA holds them all, give a table, with tabs or commas::

    name        group
    NC_000913   Bacteria;Escherichia;K-12
    NC_002695   Bacteria;Escherichia;O157

Semicolons make a tree, also in the names of a collection's elements. Sequences that the table lacks go to the group
``ungrouped``, and the dataset's information says how many. For a table with more columns, such as a lineage report or
GTDB's metadata, say which two to use.

With NCBI's taxonomy the groups are taxa, and the reports carry their ranks and IDs.
    ]]></token>
    <token name="@HELP_MATCHES@"><![CDATA[
**What counts as a match**

- Both strands are searched. Upper and lower case are the same, and U is read as T.
- N and the other ambiguity codes match nothing. No match runs from one reference sequence into the next.
- Coordinates start at 0 and exclude the end, as in BED. They follow the read as it was sequenced, also in an aligned BAM.
    ]]></token>
</macros>
