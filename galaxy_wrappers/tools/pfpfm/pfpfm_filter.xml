<tool id="pfpfm_filter" name="pfpfm filter" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>removes or keeps the reads that match a genome</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
        <!-- Joined BAM datasets are no longer sorted. -->
        <xml name="unsorted_if_joined">
            <change_format>
                <when input="${str($library.type) == 'several' and $library.reads[0].is_of_type('unsorted.bam')}" value="True" format="unsorted.bam"/>
            </change_format>
        </xml>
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
        @FROM_LIBRARY@
        @LINK_READS@
        #set $ending = $endings[0]
        pfpfm-filter @READS@
        #if $action == 'deplete'
            --deplete
        #end if
        --min-length $min_length
        --min-seeds $min_seeds
        --min-coverage $min_coverage
        #if $count_low_complexity
            --min-complexity 0
        #end if
        $sensitive
        #for $group in $groups
            --group=${shlex.quote(' '.join(str($group.name).split()))}
        #end for
        @REPORTS@
        -o 'kept.$ending'
        #if $rejected
            --rejected 'rejected.$ending'
        #end if
        #if $paired
            --mate-output 'kept_mates.$ending'
            #if $rejected
                --mate-rejected 'rejected_mates.$ending'
                && mv 'rejected.$ending' '$rejected_pair.forward'
                && mv 'rejected_mates.$ending' '$rejected_pair.reverse'
            #end if
            && mv 'kept.$ending' '$kept_pair.forward'
            && mv 'kept_mates.$ending' '$kept_pair.reverse'
        #else
            #if $rejected
                && mv 'rejected.$ending' '$rejected_reads'
            #end if
            && mv 'kept.$ending' '$kept_reads'
        #end if
    ]]></command>
    <inputs>
        <expand macro="library_with_pairs"/>
        <expand macro="reference"/>
        <param name="action" type="select" display="radio" label="Reads that match the reference are">
            <option value="deplete" selected="true">Removed (host or contaminant depletion)</option>
            <option value="keep">Kept (enrichment for a target)</option>
        </param>
        <param argument="--rejected" type="boolean" label="Also output the removed reads"/>
        <param argument="--sensitive" type="boolean" truevalue="--sensitive" falsevalue="" label="Sensitive search" help="Also matches a read by a chain of shorter seeds. Slower; for noisy reads, or a host that differs from the reference."/>
        <repeat name="groups" title="Group" help="Optional, for an index with groups: a read then matches only if it belongs to one of these. With human and a virus in one index, removing the group human spares every read that fits the virus at least as well.">
            <param name="name" argument="--group" type="text" optional="false" label="Name of the group" help="The groups below it are included.">
                <!-- The command quotes it, so that a name in any script arrives whole. -->
                <sanitizer sanitize="false"/>
                <validator type="empty_field"/>
            </param>
        </repeat>
        <expand macro="min_length"/>
        <param argument="--min-seeds" type="integer" min="1" value="1" label="Minimum number of seeds" help="A read matches when it has at least this many."/>
        <param argument="--min-coverage" type="float" min="0" max="1" value="0" label="Minimum fraction of the read covered by seeds" help="From 0 to 1. Raise it if reads that share only a short stretch with the reference should not match."/>
        <expand macro="count_low_complexity"/>
        <expand macro="other_input" title="Unusual input: mates' names, CRAM">
            <expand macro="no_name_check"/>
        </expand>
        <expand macro="report_options"/>
    </inputs>
    <outputs>
        <data name="kept_reads" format_source="library|reads" label="${tool.name} on ${on_string}: kept reads">
            <filter>library['type'] not in ('paired', 'lanes')</filter>
            <expand macro="unsorted_if_joined"/>
        </data>
        <data name="rejected_reads" format_source="library|reads" label="${tool.name} on ${on_string}: removed reads">
            <filter>library['type'] not in ('paired', 'lanes') and rejected</filter>
            <expand macro="unsorted_if_joined"/>
        </data>
        <collection name="kept_pair" type="paired" format_source="library|pair" label="${tool.name} on ${on_string}: kept pairs">
            <filter>library['type'] in ('paired', 'lanes')</filter>
        </collection>
        <collection name="rejected_pair" type="paired" format_source="library|pair" label="${tool.name} on ${on_string}: removed pairs">
            <filter>library['type'] in ('paired', 'lanes') and rejected</filter>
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
                    <expand macro="test_pair"/>
                </param>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="rejected" value="true"/>
            <section name="reports">
                <param name="summary" value="true"/>
            </section>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="my pair\t6\t450\t.*"/>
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
        <test expect_num_outputs="3">
            <conditional name="library">
                <param name="type" value="lanes"/>
                <param name="pair">
                    <collection type="list:paired">
                        <element name="lane 1">
                            <expand macro="test_pair"/>
                        </element>
                        <element name="lane 2">
                            <expand macro="test_pair"/>
                        </element>
                    </collection>
                </param>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="sensitive" value="true"/>
            <repeat name="groups">
                <param name="name" value="right arm"/>
            </repeat>
            <output_collection name="kept_pair" type="paired">
                <expand macro="test_mates" mate="forward" headers="@(both|neither)/1" reads="4"/>
                <expand macro="test_mates" mate="reverse" headers="@(both|neither)/2" reads="4"/>
            </output_collection>
            <assert_command>
                <has_text text="--sensitive"/>
            </assert_command>
        </test>
        <test expect_num_outputs="2">
            <conditional name="library">
                <param name="type" value="several"/>
                <param name="reads" value="aligned.bam,aligned.cram"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <param name="action" value="keep"/>
            <section name="other">
                <param name="aligned_to" value="reference.fa" ftype="fasta"/>
            </section>
            <section name="reports">
                <param name="summary" value="true"/>
            </section>
            <output name="kept_reads" ftype="unsorted.bam" file="kept_twice.sam" compare="contains"/>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="aligned\S*\t6\t720\t4\t.*"/>
                </assert_contents>
            </output>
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
- *Reads of the reference are missed.* Turn on the sensitive search.
- *Reads of your target are removed with the host.* Index both, each as a group, and remove the host's group only.

**When to use an aligner instead**

A read needs stretches without any error or variant. Short reads with many errors, and reads from a strain or species
that differs much from the reference, may have none. No filter finds every host read, so do not rely on this one alone
to make human data anonymous.

@HELP_MATCHES@
    ]]></help>
    <expand macro="citations"/>
</tool>
