<tool id="pfpfm_tag" name="pfpfm tag" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>BAM records with how well they match a genome</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
        <!-- Qualities go into BAM as Phred+33. -->
        <token name="@SANGER@">fastqsanger,fastqsanger.gz,fastqsanger.bz2</token>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @FROM_READS_OR_OTHER@
        @LINK_READS@
        pfpfm-tag @READS@
        --min-length $min_length
        --min-count $min_count
        --tag-prefix '$tag_prefix'
        $seed_arrays
        @REPORTS@
        -o tagged.bam
    ]]></command>
    <inputs>
        <expand macro="reads" fastq="@SANGER@" optional="true" help="Needed, unless you choose pairs or several datasets as one sample below. FASTQ, FASTA, BAM, SAM or CRAM. Each dataset of a collection gets its own result."/>
        <expand macro="other_input" title="Other kinds of input: pairs, several datasets, CRAM">
            <expand macro="pair" fastq="@SANGER@" optional="true"/>
            <expand macro="several_reads" fastq="@SANGER@" optional="true"/>
            <expand macro="lanes" name="lanes" fastq="@SANGER@" optional="true"/>
            <param argument="--interleaved" type="boolean" label="The reads are interleaved pairs" help="In FASTQ or FASTA, each read is followed by its mate."/>
            <expand macro="no_name_check"/>
        </expand>
        <expand macro="reference"/>
        <expand macro="min_length"/>
        <expand macro="min_count"/>
        <param argument="--seed-arrays" type="boolean" truevalue="--seed-arrays" falsevalue="" label="Also store every seed" help="Adds three array tags with each seed's start, end and count."/>
        <param argument="--tag-prefix" type="text" value="x" optional="false" label="First letter of the tags" help="Tagging again replaces tags with the same letter. Use another, such as y, to keep the results for two genomes side by side.">
            <validator type="regex" message="Enter one lower-case letter.">[a-z]\Z</validator>
        </param>
        <expand macro="report_options"/>
    </inputs>
    <outputs>
        <data name="tagged" format="unsorted.bam" from_work_dir="tagged.bam" label="${tool.name} on ${on_string}: tagged reads">
            <change_format>
                <!-- Joined BAM datasets are no longer sorted. -->
                <when input="${bool($other.reads)}" value="True" format="unsorted.bam"/>
                <when input_dataset="reads" attribute="ext" value="bam" format="bam"/>
                <when input_dataset="reads" attribute="ext" value="qname_sorted.bam" format="qname_sorted.bam"/>
            </change_format>
        </data>
        <expand macro="report_outputs" columns="matched_bases,seeds,covered_bases,covered_percent,short_reads,short_records"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            <expand macro="test_cached_index"/>
            <output name="tagged" ftype="unsorted.bam" file="tagged_reads.sam" compare="contains"/>
        </test>
        <test expect_num_outputs="3">
            <param name="reads" value="aligned.bam" ftype="bam"/>
            <expand macro="test_cached_index"/>
            <param name="seed_arrays" value="true"/>
            <param name="tag_prefix" value="y"/>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
                <param name="sample" value="a &quot;quoted&quot; name"/>
            </section>
            <output name="tagged" ftype="bam" file="tagged_alignments.sam" compare="contains"/>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_text text="a &quot;quoted&quot; name&#9;3&#9;360&#9;"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
        <test expect_num_outputs="1">
            <section name="other">
                <param name="pair">
                    <expand macro="test_pair"/>
                </param>
            </section>
            <expand macro="test_cached_index"/>
            <output name="tagged" ftype="unsorted.bam" file="tagged_pairs.sam" compare="contains"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Writes every read to BAM with tags that say how well it matches the reference, so that you can sort or filter on them
later. Nothing is aligned or removed. A BAM keeps its order, alignments, read groups and methylation tags. FASTQ and
FASTA become unaligned BAM. Pairs, given under *Other kinds of input*, go into one BAM with the flags of mates.

@HELP_SEEDS@

**Tags**

============== ==========================================================
Tag            Value
============== ==========================================================
``xc``         Occurrences of the whole read
``xn``         Number of seeds
``xl``         Length of the longest seed, or 0
``xb``         Bases covered by seeds
``xg``         If the index has groups: the read's group
``xs, xe, xo`` If asked for: each seed's start, end and occurrences
============== ==========================================================

|

Secondary and supplementary alignments, and records without a sequence, are passed on without these tags.

To keep reads with a seed of at least 100 bases, give **Samtools view** the filter expression ``[xl] >= 100``.

@HELP_MATCHES@
    ]]></help>
    <expand macro="citations"/>
</tool>
