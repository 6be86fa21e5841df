<tool id="pfpfm_classify" name="pfpfm classify" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>reads by lineage, strain or species</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @FROM_LIBRARY@
        @LINK_READS@
        pfpfm-classify @READS@
        --confidence $confidence
        --format $format
        --rule $advanced.rule
        --min-length $advanced.min_length
        $advanced.count_low_complexity
        @REPORTS@
        --report report.tsv
        -o groups.tsv
    ]]></command>
    <inputs>
        <expand macro="library_with_pairs"/>
        <expand macro="indexed_reference" label="Index with groups" help="Make one with 'pfpfm index', from the genomes that you want to tell apart."/>
        <param argument="--confidence" type="float" min="0" max="1" value="0" label="Confidence" help="A species is named only if its seeds cover this share of the read. If the sample may hold organisms that the index lacks, try 0.5 for short reads and 0.25 for noisy long ones."/>
        <param argument="--format" type="select" display="radio" label="Form of the table of reads">
            <option value="tsv" selected="true">With each group's name</option>
            <option value="kraken">Kraken's five columns, for KrakenTools</option>
        </param>
        <section name="advanced" title="Advanced options: rule, seeds" expanded="false">
            <param argument="--rule" type="select" label="Rule">
                <option value="likelihood">Weigh a stretch by the share of a group's genomes that hold it</option>
                <option value="covered">Pick the group whose seeds cover most of the read</option>
            </param>
            <expand macro="min_length"/>
            <expand macro="count_low_complexity"/>
        </section>
        <expand macro="other_input" title="Unusual input: mates' names, CRAM">
            <expand macro="no_name_check"/>
        </expand>
        <expand macro="report_options"/>
    </inputs>
    <outputs>
        <data name="groups" format="tabular" from_work_dir="groups.tsv" label="${tool.name} on ${on_string}: group of each read">
            <actions>
                <expand macro="column_names" names="${'status,read,taxon,length,evidence' if str($format) == 'kraken' else 'read,length,group,covered,runner_up'}"/>
            </actions>
        </data>
        <data name="report" format="tabular" from_work_dir="report.tsv" label="${tool.name} on ${on_string}: report">
            <actions>
                <expand macro="column_names" names="percent,in group and below,in group itself,rank,number,group"/>
            </actions>
        </data>
        <expand macro="report_outputs" columns="matched_bases,fragments,classified,classified_percent,short_reads,short_records"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <conditional name="library">
                <param name="type" value="paired"/>
                <param name="pair">
                    <expand macro="test_pair"/>
                </param>
            </conditional>
            <expand macro="test_history_index"/>
            <section name="advanced">
                <param name="min_length" value="40"/>
                <param name="count_low_complexity" value="true"/>
            </section>
            <section name="other">
                <param name="no_name_check" value="true"/>
            </section>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
            </section>
            <output name="groups" ftype="tabular">
                <assert_contents>
                    <has_n_lines n="4"/>
                    <has_line line="both&#9;150&#9;lambda;left arm&#9;150&#9;0"/>
                    <has_line line="one&#9;150&#9;lambda;right arm&#9;75&#9;0"/>
                    <has_line line="neither&#9;150&#9;.&#9;0&#9;0"/>
                </assert_contents>
            </output>
            <output name="report" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression=" 66.67\t2\t0\tG\t\d+\t  lambda"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="my pair\t6\t450\t.*"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
            <assert_command>
                <has_text_matching expression="--no-name-check .*--min-length 40 +--min-complexity 0"/>
            </assert_command>
        </test>
        <test expect_num_outputs="2">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            </conditional>
            <expand macro="test_history_index" type="pfpfm_index"/>
            <param name="confidence" value="0.5"/>
            <param name="format" value="kraken"/>
            <output name="groups" ftype="tabular">
                <metadata name="column_names" value="status,read,taxon,length,evidence"/>
                <assert_contents>
                    <has_n_lines n="7"/>
                    <has_line_matching expression="C\texact\t\d+\t120\t.*"/>
                    <has_line_matching expression="U\tforeign\t0\t120\t.*"/>
                </assert_contents>
            </output>
            <assert_command>
                <has_text text="--confidence 0.5"/>
            </assert_command>
        </test>
        <test expect_failure="true" expect_exit_code="2">
            <conditional name="library">
                <param name="type" value="several"/>
                <param name="reads" value="pairs_1.fastq.gz,pairs_2.fastq.gz" ftype="fastqsanger.gz"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <assert_stderr>
                <has_text text="2_pairs_2.fastq.gz holds the mates"/>
                <not_has_text text="Traceback"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Gives each read or pair the group that fits it best: a lineage, strain or species, as you named them in **pfpfm index**.
To learn what a sample is made of, use **pfpfm profile**, which weighs all reads together.

@HELP_SEEDS@

A stretch of the read speaks for a group as far as the group's genomes hold it. So one genome of a thousand that happens
to share a sequencing error does not decide. If several groups fit about equally well, the read goes to the lowest group
above them all, or to ``root``. Most short reads of a virus fit many lineages, and so go there.

**Outputs**

The first table has a row for every read or pair.

=========== ==============================================================================
Column      Meaning
=========== ==============================================================================
read        The first word of the read's name
length      Its bases, or those of both mates
group       The whole path, such as ``Bacteria;Escherichia``, or ``.`` without a seed
covered     The most bases that the seeds of any one group cover
runner_up   The next lower such number. If it is close, few bases decided.
=========== ==============================================================================

|

The **report** totals the reads of each group, in Kraken's format. **pfpfm combine** puts the reports of many samples into one
table. Its ranks and IDs are NCBI's if the index was built with that taxonomy.

**What it cannot tell you**

A read of an organism that the index lacks goes to its nearest relative there, if they share a seed. *Confidence*
moves most such reads up to the genus, or leaves them without a group. Put the host and likely contaminants in the index
too, or remove them first with **pfpfm filter**.
    ]]></help>
    <expand macro="citations"/>
</tool>
