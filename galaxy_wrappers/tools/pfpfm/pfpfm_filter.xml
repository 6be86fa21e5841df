<tool id="pfpfm_filter" name="pfpfm filter" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>removes or keeps the reads that match a genome</description>
    <macros>
        <import>macros.xml</import>
        <xml name="test_mates" tokens="mate,headers,reads">
            <element name="@MATE@" ftype="fastqsanger.gz" decompress="true">
                <assert_contents>
                    <has_line line="+" n="@READS@"/>
                    <has_line_matching expression="@HEADERS@" n="@READS@"/>
                </assert_contents>
            </element>
        </xml>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        #set $paired = $library.type == 'paired'
        #set $reads = $library.pair.forward if $paired else $library.reads
        #set $identifier = $library.pair.element_identifier if $paired else $reads.element_identifier
        #set $ending = 'bam' if $reads.ext.endswith('bam') else $reads.ext.replace('fastqsanger', 'fastq')
        @LINK_READS@
        pfpfm-filter '$reads_path'
        @INDEX@
        #if $action == 'deplete'
            --deplete
        #end if
        --min-length $min_length
        --min-seeds $min_seeds
        --min-coverage $min_coverage
        #if $count_low_complexity
            --min-complexity 0
        #end if
        @REPORTS@
        -o 'kept.$ending'
        #if $rejected
            --rejected 'rejected.$ending'
        #end if
        #if $paired
            --mate '$library.pair.reverse'
            --mate-output 'kept_mates.$ending'
            #if $rejected
                --mate-rejected 'rejected_mates.$ending'
                && mv 'rejected.$ending' '$rejected_pair.forward'
                && mv 'rejected_mates.$ending' '$rejected_pair.reverse'
            #end if
            && mv 'kept.$ending' '$kept_pair.forward'
            && mv 'kept_mates.$ending' '$kept_pair.reverse'
        #else
            #if $library.type == 'interleaved'
                --interleaved
            #end if
            #if $rejected
                && mv 'rejected.$ending' '$rejected_reads'
            #end if
            && mv 'kept.$ending' '$kept_reads'
        #end if
    ]]></command>
    <inputs>
        <conditional name="library">
            <param name="type" type="select" label="Kind of reads">
                <option value="single">Single-end or long reads, or any BAM</option>
                <option value="paired">Paired-end collection</option>
                <option value="interleaved">Paired-end, interleaved in one dataset</option>
            </param>
            <when value="single">
                <expand macro="reads" help="FASTQ, FASTA or BAM, aligned or not. In BAM, mates and all alignments of a read stay together."/>
            </when>
            <when value="paired">
                <param name="pair" type="data_collection" collection_type="paired" format="fastqsanger,fastqsanger.gz,fasta,fasta.gz" label="Read pairs" help="Mates are judged together and stay together."/>
            </when>
            <when value="interleaved">
                <param name="reads" type="data" format="fastqsanger,fastqsanger.gz,fasta,fasta.gz" label="Read pairs" help="Each read is followed by its mate. Mates are judged together and stay together."/>
            </when>
        </conditional>
        <expand macro="reference"/>
        <param name="action" type="select" display="radio" label="Reads that match the reference are">
            <option value="deplete" selected="true">Removed (host or contaminant depletion)</option>
            <option value="keep">Kept (enrichment for a target)</option>
        </param>
        <param argument="--rejected" type="boolean" label="Also output the removed reads"/>
        <expand macro="min_length"/>
        <param argument="--min-seeds" type="integer" min="1" value="1" label="Minimum number of seeds" help="A read matches when it has at least this many."/>
        <param argument="--min-coverage" type="float" min="0" max="1" value="0" label="Minimum fraction of the read covered by seeds" help="From 0 to 1. Raise it if reads that share only a short stretch with the reference should not match."/>
        <param name="count_low_complexity" argument="--min-complexity" type="boolean" label="Count low-complexity seeds too" help="Not recommended: repeats such as CACACA... occur in most genomes, so unrelated reads would match."/>
        <expand macro="report_options"/>
    </inputs>
    <outputs>
        <data name="kept_reads" format_source="library|reads" label="${tool.name} on ${on_string}: kept reads">
            <filter>library['type'] != 'paired'</filter>
        </data>
        <data name="rejected_reads" format_source="library|reads" label="${tool.name} on ${on_string}: removed reads">
            <filter>library['type'] != 'paired' and rejected</filter>
        </data>
        <collection name="kept_pair" type="paired" format_source="library|pair" label="${tool.name} on ${on_string}: kept pairs">
            <filter>library['type'] == 'paired'</filter>
        </collection>
        <collection name="rejected_pair" type="paired" format_source="library|pair" label="${tool.name} on ${on_string}: removed pairs">
            <filter>library['type'] == 'paired' and rejected</filter>
        </collection>
        <expand macro="report_outputs" columns="matched_bases,kept_reads,rejected_reads,kept_bases,rejected_bases,short_reads,short_records"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="rejected" value="true"/>
            <param name="min_coverage" value="0.5"/>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
            </section>
            <output name="kept_reads" ftype="fastqsanger">
                <assert_contents>
                    <has_n_lines n="12"/>
                    <has_line_matching expression="@(chimera|foreign|microsatellite)" n="3"/>
                </assert_contents>
            </output>
            <output name="rejected_reads" ftype="fastqsanger">
                <assert_contents>
                    <has_n_lines n="16"/>
                    <has_line_matching expression="@(exact|reverse|mismatch|repeat)" n="4"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="reads\S*\t7\t800\t.*"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
        <test expect_num_outputs="7">
            <conditional name="library">
                <param name="type" value="paired"/>
                <param name="pair">
                    <collection type="paired" name="my pair">
                        <element name="forward" value="pairs_1.fastq.gz" ftype="fastqsanger.gz"/>
                        <element name="reverse" value="pairs_2.fastq.gz" ftype="fastqsanger.gz"/>
                    </collection>
                </param>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="rejected" value="true"/>
            <section name="reports">
                <param name="summary" value="true"/>
            </section>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="my_pair\t6\t450\t.*"/>
                </assert_contents>
            </output>
            <output_collection name="kept_pair" type="paired">
                <expand macro="test_mates" mate="forward" headers="@neither/1" reads="1"/>
                <expand macro="test_mates" mate="reverse" headers="@neither/2" reads="1"/>
            </output_collection>
            <output_collection name="rejected_pair" type="paired">
                <expand macro="test_mates" mate="forward" headers="@(both|one)/1" reads="2"/>
                <expand macro="test_mates" mate="reverse" headers="@(both|one)/2" reads="2"/>
            </output_collection>
        </test>
        <test expect_num_outputs="1">
            <conditional name="library">
                <param name="type" value="interleaved"/>
                <param name="reads" value="interleaved.fasta" ftype="fasta"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="action" value="keep"/>
            <param name="min_seeds" value="2"/>
            <param name="count_low_complexity" value="true"/>
            <output name="kept_reads" ftype="fasta">
                <assert_contents>
                    <has_text text="&gt;" n="2"/>
                    <has_text text="&gt;both/" n="2"/>
                </assert_contents>
            </output>
            <assert_command>
                <has_text text="--min-complexity 0"/>
            </assert_command>
        </test>
        <test expect_num_outputs="1">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="aligned.bam" ftype="bam"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="action" value="keep"/>
            <output name="kept_reads" ftype="bam" file="kept.sam"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Sorts reads by whether they come from a reference genome. Use it to remove human or other host reads from a metagenome,
or to pull the reads of one organism out of a mixture. Reads come out in the format they went in, unchanged.

@HELP_SEEDS@

With the default settings a read matches when it has one seed of 31 bases or more. Seeds in simple repeats do not count,
because unrelated genomes share them. The seeds of two mates are pooled.

**Choosing the settings**

Start with the defaults, and turn on the plot. Matching and other reads usually form two well separated groups.

- *Reads of a related organism match too.* Raise the minimum covered fraction to a value between the two groups.
- *Reads of the reference are missed.* Lower the minimum seed length, for example to 25.

**When to use an aligner instead**

A read needs one stretch without any error or variant. Short reads with many errors, and reads from a strain or species
that differs much from the reference, may have none. No filter finds every host read, so do not rely on this one alone
to make human data anonymous.

@HELP_MATCHES@
    ]]></help>
    <expand macro="citations"/>
</tool>
