<tool id="pfpfm_join" name="pfpfm join" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>a collection of results into one dataset</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="shell_requirements"/>
    <!-- In a script, because thousands of paths do not fit on a command line. -->
    <command detect_errors="exit_code">sh -e '$script'</command>
    <configfiles>
        <configfile name="script"><![CDATA[
#if bool($parts) == bool($pairs)
    echo 'Choose either results or pairs to join.' >&2
    exit 1
    #set $joins = []
#elif $pairs
    #set $joins = [([each[side] for each in $pairs], $joined_pair[side]) for side in ('forward', 'reverse')]
#else
    #set $joins = [(list($parts), $joined)]
#end if
#for $datasets, $target in $joins
    #if len(set([str(each.ext) for each in $datasets])) > 1
        echo 'The datasets to join must all have the same format.' >&2
        exit 1
    #end if
    exec > '$target'
    #for $number, $part in enumerate($datasets)
        #if $number and $part.ext == 'tabular'
            if [ "\$(head -n 1 '$part')" = "\$(head -n 1 '$datasets[0]')" ]; then tail -n +2 '$part'; else cat '$part'; fi
        #else
            cat '$part'
        #end if
    #end for
#end for
        ]]></configfile>
    </configfiles>
    <inputs>
        <param name="parts" type="data" format="tabular,paf,@ANY_FASTQ@,@FASTA@" multiple="true" optional="true" label="Results to join" help="Outputs of one pfpfm tool, all made with the same settings."/>
        <param name="pairs" type="data_collection" collection_type="list:paired" format="@ANY_FASTQ@,@FASTA@" optional="true" label="Or read pairs to join" help="A list of pairs, such as the kept pairs of 'pfpfm filter', becomes one pair."/>
    </inputs>
    <outputs>
        <data name="joined" format_source="parts" metadata_source="parts" label="${tool.name} on ${on_string}">
            <filter>not pairs</filter>
        </data>
        <collection name="joined_pair" type="paired" format_source="pairs" label="${tool.name} on ${on_string}: pairs">
            <filter>pairs</filter>
        </collection>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="parts" value="part1.tsv,part2.tsv" ftype="tabular"/>
            <output name="joined" ftype="tabular">
                <assert_contents>
                    <has_n_lines n="4"/>
                    <has_text_matching expression="\A#read.*\na\t.*\nb\t.*\nc\t"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="parts" value="pairs_1.fastq.gz,reads.fastq.gz" ftype="fastqsanger.gz"/>
            <output name="joined" ftype="fastqsanger.gz" decompress="true">
                <assert_contents>
                    <has_n_lines n="40"/>
                </assert_contents>
            </output>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <param name="parts" value="reads.fasta,extra.fa.gz"/>
            <assert_stderr>
                <has_text text="must all have the same format"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Puts results together end to end, in the order of the collection. A header line that the tables share is kept once.

- Join the summaries of several samples into one table with a row for each sample.
- Join the tables or reads that came from the parts made by **pfpfm split**. The result is what one job on the whole
  dataset would have given.

For the reports of **pfpfm classify**, use **pfpfm combine**. For BAM, use **Samtools merge**.
    ]]></help>
    <expand macro="citations"/>
</tool>
