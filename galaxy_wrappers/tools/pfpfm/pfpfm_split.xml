<tool id="pfpfm_split" name="pfpfm split" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>a large FASTQ into parts to search side by side</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="shell_requirements">
        <requirement type="package" version="1.13">gzip</requirement>
    </expand>
    <command detect_errors="exit_code"><![CDATA[
        #set $lines = 4 * int($reads_per_part)
        set -o pipefail &&
        mkdir parts &&
        gzip --decompress --force --stdout < '$reads'
        | split --lines $lines --numeric-suffixes=1 --suffix-length 4 - parts/part
    ]]></command>
    <inputs>
        <param name="reads" type="data" format="fastqsanger,fastqsanger.gz" label="Reads" help="FASTQ with four lines for each read, as sequencers write it."/>
        <param name="reads_per_part" type="integer" min="1" value="1000000" label="Reads per part" help="Every job loads the whole index, so aim at 10 billion bases or more in each part. There can be up to 9,999 parts."/>
    </inputs>
    <outputs>
        <collection name="parts" type="list" label="${tool.name} on ${on_string}">
            <discover_datasets pattern="__name__" directory="parts" format="fastqsanger"/>
        </collection>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            <param name="reads_per_part" value="3"/>
            <output_collection name="parts" type="list" count="3">
                <element name="part0003" ftype="fastqsanger">
                    <assert_contents>
                        <has_n_lines n="4"/>
                        <has_line line="@microsatellite"/>
                    </assert_contents>
                </element>
            </output_collection>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Cuts one FASTQ dataset into a collection of uncompressed parts, in order. Run **pfpfm seed** or another search on the
collection, so that a cluster searches the parts at the same time, and put the results together with **pfpfm join**.

Splitting reads the whole dataset on one core, so it pays only when searching is the slower step. For interleaved pairs,
choose an even number of reads per part.
    ]]></help>
    <expand macro="citations"/>
</tool>
