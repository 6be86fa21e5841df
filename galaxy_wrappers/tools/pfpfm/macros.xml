<macros>
    <token name="@TOOL_VERSION@">0.2.0</token>
    <token name="@VERSION_SUFFIX@">0</token>
    <token name="@PROFILE@">24.2</token>
    <token name="@READ_FORMATS@">fastqsanger,fastqsanger.gz,fasta,fasta.gz,unsorted.bam</token>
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

    <!-- Building an index -->
    <token name="@BUILD_OPTIONS@"><![CDATA[
        #if str($advanced.w)
            -w $advanced.w
        #end if
        #if str($advanced.p)
            -p $advanced.p
        #end if
        --threads "\${GALAXY_SLOTS:-1}"
        \${GALAXY_MEMORY_MB:+--max-memory "\${GALAXY_MEMORY_MB}M"}
    ]]></token>
    <xml name="build_options">
        <section name="advanced" title="Advanced options" expanded="false">
            <param argument="-w" type="integer" min="2" max="12" optional="true" label="Trigger length" help="Affects speed and index size, never the results. Leave empty for the default."/>
            <param argument="-p" type="integer" min="1" max="1024" optional="true" label="Average phrase length" help="Affects speed and index size, never the results. Leave empty for the default."/>
            <yield/>
        </section>
    </xml>

    <!-- Reads and reference. @LINK_READS@ expects $reads and $identifier. Error messages show the link's name. -->
    <token name="@LINK_READS@"><![CDATA[
        #import re
        #set $reads_name = re.sub(r'[^\w.-]', '_', str($identifier))
        #set $reads_path = 'reads/' + ($reads_name.lstrip('.')[:60] or 'reads')
        mkdir reads &&
        ln -s '$reads' '$reads_path' &&
    ]]></token>
    <token name="@INDEX@"><![CDATA[
        #if $reference.source == 'cached'
            '$reference.cached_index.fields.path'
        #elif $reference.source == 'index'
            '$reference.index'
        #else
            '$reference.fasta'
        #end if
        --threads "\${GALAXY_SLOTS:-1}"
    ]]></token>
    <xml name="reads" token_help="FASTQ, FASTA or BAM, aligned or not. For paired reads, choose the collection: each mate file gets its own result.">
        <param name="reads" type="data" format="@READ_FORMATS@" label="Reads" help="@HELP@"/>
    </xml>
    <xml name="reference">
        <conditional name="reference">
            <param name="source" type="select" label="Reference genome source">
                <option value="cached">Built-in index</option>
                <option value="index">Index from your history</option>
                <option value="fasta">FASTA from your history</option>
            </param>
            <when value="cached">
                <param name="cached_index" type="select" label="Reference genome" help="If yours is not listed, use a FASTA from your history or ask your Galaxy administrator.">
                    <options from_data_table="pfpfm_indexes">
                        <filter type="sort_by" column="2"/>
                        <validator type="no_options" message="This server has no built-in pfpfm index. Choose another source above."/>
                    </options>
                </param>
            </when>
            <when value="index">
                <param name="index" type="data" format="binary" label="Index" help="The output of 'pfpfm index'. The list also shows other binary datasets, such as BAM, which will not work."/>
            </when>
            <when value="fasta">
                <param name="fasta" type="data" format="fasta,fasta.gz" label="Reference genome" help="Indexed again in every job. For a large genome or many samples, run 'pfpfm index' once instead."/>
            </when>
        </conditional>
    </xml>

    <!-- Seeds -->
    <xml name="min_length">
        <param argument="--min-length" type="integer" min="1" value="31" label="Minimum seed length" help="A seed is a stretch of a read that matches the reference exactly. Shorter seeds find noisier reads, but below about 25 bases they occur by chance in a human-size genome."/>
    </xml>
    <xml name="min_count">
        <param argument="--min-count" type="integer" min="1" value="1" label="Minimum occurrences of a seed" help="Raise this to find only sequence that is repeated, or shared by several genomes of the reference."/>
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
        --sample='${reports.sample or $reads_name}'
    ]]></token>
    <xml name="report_options">
        <section name="reports" title="Reports" expanded="true">
            <param argument="--summary" type="boolean" label="Output a summary table" help="One row of totals for this sample."/>
            <param argument="--plot" type="boolean" label="Output a plot" help="Shows how much of each read matches, which helps in choosing a threshold."/>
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
    <token name="@HELP_MATCHES@"><![CDATA[
**What counts as a match**

- Both strands are searched. Upper and lower case are the same, and U is read as T.
- N and the other ambiguity codes match nothing. No match runs from one reference sequence into the next.
- Coordinates start at 0 and exclude the end, as in BED. They follow the read as it was sequenced, also in an aligned BAM.
    ]]></token>
</macros>
