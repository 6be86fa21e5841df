<tool id="pfpfm_split" name="pfpfm split" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>a large FASTQ into parts to search side by side</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="shell_requirements">
        <requirement type="package" version="1.13">gzip</requirement>
    </expand>
    <command detect_errors="exit_code"><![CDATA[
        #if bool($reads) == bool($pair)
            echo "Choose either reads or read pairs." >&2 && exit 1
        #else
            #set $sides = [($reads, 'parts', '')] if $reads else [($pair.forward, 'pairs', '_forward'), ($pair.reverse, 'pairs', '_reverse')]
            set -o pipefail &&
            mkdir parts pairs
            #for $dataset, $folder, $suffix in $sides
                && gzip --decompress --force --stdout < '$dataset'
                | split --lines ${4 * int($reads_per_part)} --numeric-suffixes=1 --suffix-length 4 --additional-suffix='$suffix' - $folder/part
            #end for
            #if $pair
                && if [ \$(ls pairs | grep -c forward) != \$(ls pairs | grep -c reverse) ]; then
                    echo "The two datasets of the pair hold different numbers of reads." >&2; exit 1;
                fi
            #end if
        #end if
    ]]></command>
    <inputs>
        <param name="reads" type="data" format="fastqsanger,fastqsanger.gz" optional="true" label="Reads" help="FASTQ with four lines for each read, as sequencers write it."/>
        <param name="pair" type="data_collection" collection_type="paired" format="fastqsanger,fastqsanger.gz" optional="true" label="Or read pairs" help="Mates stay together, in a list of pairs."/>
        <param name="reads_per_part" type="integer" min="1" value="1000000" label="Reads per part" help="Every job loads the whole index, so aim at 10 billion bases or more in each part. There can be up to 9,999 parts."/>
    </inputs>
    <outputs>
        <collection name="parts" type="list" label="${tool.name} on ${on_string}">
            <discover_datasets pattern="__name__" directory="parts" format="fastqsanger"/>
            <filter>not pair</filter>
        </collection>
        <collection name="paired_parts" type="list:paired" label="${tool.name} on ${on_string}: pairs">
            <discover_datasets pattern="(?P&lt;identifier_0&gt;part\d+)_(?P&lt;identifier_1&gt;forward|reverse)" directory="pairs" format="fastqsanger"/>
            <filter>pair</filter>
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

Cuts one FASTQ dataset, or one pair, into a collection of uncompressed parts, in order. Run **pfpfm filter** or another
search on the collection, so that a cluster searches the parts at the same time, and put the results together with **pfpfm join**.

Splitting reads the whole dataset on one core, so it pays only when searching is the slower step. For interleaved pairs,
choose an even number of reads per part.
    ]]></help>
    <expand macro="citations"/>
</tool>
