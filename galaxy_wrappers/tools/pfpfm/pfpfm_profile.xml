<tool id="pfpfm_profile" name="pfpfm profile" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>estimates which lineages or species a sample is made of</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        #if str($library.type).endswith('samples')
            pfpfm-profile --batch '$sheet'
            @INDEX@
            --threads "\${GALAXY_SLOTS:-1}"
        #else
            @FROM_LIBRARY@
            @LINK_READS@
            pfpfm-profile @READS@
            --sample=${shlex.quote($name_of($members[0]))}
            --report report.tsv
        #end if
        --min-percent $min_percent
        --min-length $advanced.min_length
        $advanced.count_low_complexity
        --plot plot.png
        -o profile.tsv
    ]]></command>
    <configfiles>
        <!-- In a sheet, the samples' names never reach a shell. -->
        <configfile name="sheet"><![CDATA[sample,fastq_1,fastq_2
#if str($library.type).endswith('samples')
#for $name in $library.samples.keys()
#set $sample = $library.samples[$name]
#set $files = [$sample.forward, $sample.reverse] if $library.type == 'paired_samples' else [$sample, '']
"${name.replace('"', '""')}","$files[0]","$files[1]"
#end for
#end if
]]></configfile>
    </configfiles>
    <inputs>
        <conditional name="library">
            <param name="type" type="select" label="Samples">
                <option value="samples">A collection of samples, side by side</option>
                <option value="paired_samples">A collection of paired-end samples, side by side</option>
                <option value="single">One sample: single-end or long reads, or any BAM</option>
                <option value="paired">One sample: a paired-end collection</option>
                <option value="several">One sample in several datasets</option>
            </param>
            <when value="samples">
                <param name="samples" type="data_collection" collection_type="list" format="@ANY_FASTQ@,@FASTA@,unsorted.bam,sam" label="Reads" help="Each element is a sample, and becomes a column of the table and a bar of the plot."/>
            </when>
            <when value="paired_samples">
                <param name="samples" type="data_collection" collection_type="list:paired" format="@ANY_FASTQ@,@FASTA@" label="Read pairs" help="Each pair is a sample, and becomes a column of the table and a bar of the plot."/>
            </when>
            <when value="single">
                <expand macro="reads"/>
            </when>
            <when value="paired">
                <expand macro="pair"/>
            </when>
            <when value="several">
                <expand macro="several_reads"/>
            </when>
        </conditional>
        <expand macro="indexed_reference" label="Index with groups" help="Make one with 'pfpfm index', from the genomes that the samples may hold."/>
        <param argument="--min-percent" type="float" min="0" max="100" value="0.1" label="Least share to report, in percent" help="Smaller groups count as unexplained."/>
        <section name="advanced" title="Advanced options: seeds" expanded="false">
            <expand macro="min_length"/>
            <expand macro="count_low_complexity"/>
        </section>
        <expand macro="other_input" title="Unusual input for one sample: mates' names, CRAM">
            <expand macro="no_name_check"/>
        </expand>
    </inputs>
    <outputs>
        <data name="profile" format="tabular" from_work_dir="profile.tsv" label="${tool.name} on ${on_string}: table"/>
        <data name="plot" format="png" from_work_dir="plot.png" label="${tool.name} on ${on_string}: plot"/>
        <data name="report" format="tabular" from_work_dir="report.tsv" label="${tool.name} on ${on_string}: report in Kraken's format">
            <filter>not library['type'].endswith('samples')</filter>
            <actions>
                <expand macro="column_names" names="percent,in group and below,in group itself,rank,number,group"/>
            </actions>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="3">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="mixture.fasta.gz" ftype="fasta.gz"/>
            </conditional>
            <expand macro="test_history_index" type="pfpfm_index"/>
            <output name="profile" ftype="tabular">
                <assert_contents>
                    <has_n_lines n="4"/>
                    <has_line_matching expression="lambda;left arm\t60\.000\t.*\t30"/>
                    <has_line_matching expression="unexplained\t20\.000\t.*\t10"/>
                </assert_contents>
            </output>
            <output name="report" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression=" 20.00\t10\t10\tS\t\d+\t +right arm"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
        <test expect_num_outputs="2">
            <conditional name="library">
                <param name="type" value="paired_samples"/>
                <param name="samples">
                    <collection type="list:paired">
                        <element name="a &quot;b&quot;, c/d">
                            <expand macro="test_pair"/>
                        </element>
                    </collection>
                </param>
            </conditional>
            <expand macro="test_cached_index"/>
            <output name="profile" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="#group\t.*a .+b.+, c/d.*"/>
                    <has_line_matching expression="unexplained\t[\d.]+"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Estimates which groups of the index a sample is made of, and in what shares: the lineages in wastewater, or the species in
a 16S or shotgun run. It weighs all reads together, and names a group only if the reads need it. Counting the calls of
**pfpfm classify** gives no such estimate, since most reads fit several groups.

**Outputs**

For a collection, the table has a row for each group and a column for each sample, in percent of the sample's bases. For one
sample it has these columns, and there is a report in Kraken's format for MultiQC, Krona or Pavian.

================ =====================================================================
Column           Meaning
================ =====================================================================
group            A group, or several joined by ``|`` that the reads cannot tell apart
bases_percent    Its share of the sample's bases
genomes_percent  Its share of the genome copies, among the groups that are named
reads            The estimated number of its reads
================ =====================================================================

|

The last row, ``unexplained``, is the host, the organisms that the index lacks, and reads of too low a quality.

**What it cannot tell you**

It knows only the genomes of the index. A lineage that is newer than those appears as its nearest relative there, so keep
the index current. A lineage of a percent or less may be missed beside a near-copy, and a single read names nothing.
    ]]></help>
    <expand macro="citations"/>
</tool>
