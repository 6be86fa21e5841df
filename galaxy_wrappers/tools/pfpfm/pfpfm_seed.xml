<tool id="pfpfm_seed" name="pfpfm seed" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds the parts of each read that match a genome exactly</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @FROM_READS_OR_OTHER@
        @LINK_READS@
        pfpfm-seed @READS@
        --min-length $min_length
        --min-count $min_count
        #if str($max_count)
            --max-count $max_count
        #end if
        #if $rows.select == 'per_read'
            --per-read
        #elif $rows.select == 'by_group'
            --by-group
        #elif $rows.select == 'gaps'
            --gaps $rows.gaps
        #elif $rows.select == 'paf'
            --format paf --positions $rows.positions
        #elif int($rows.positions)
            --positions $rows.positions
        #end if
        @REPORTS@
        > '$seeds'
    ]]></command>
    <inputs>
        <expand macro="reads_or_regions"/>
        <expand macro="reference"/>
        <expand macro="min_length"/>
        <conditional name="rows">
            <param name="select" type="select" label="What to output">
                <option value="seeds">A row for each seed</option>
                <option value="per_read">A row for each read, with its totals</option>
                <option value="by_group">A row for each seed and group (needs an index with groups)</option>
                <option value="gaps">A row for each stretch that no seed covers</option>
                <option value="paf">PAF: a line for each place where a seed occurs</option>
            </param>
            <when value="seeds">
                <expand macro="positions"/>
            </when>
            <when value="per_read"/>
            <when value="by_group"/>
            <when value="gaps">
                <param argument="--gaps" type="integer" min="1" value="50" label="Minimum length of a stretch" help="In bases."/>
            </when>
            <when value="paf">
                <param argument="--positions" type="integer" min="1" value="20" label="Maximum lines per seed"/>
            </when>
        </conditional>
        <expand macro="min_count"/>
        <param argument="--max-count" type="integer" min="1" optional="true" label="Maximum occurrences of a seed" help="Drops seeds that occur more often. 1 keeps only unique seeds; leave empty to keep all."/>
        <expand macro="report_options"/>
    </inputs>
    <outputs>
        <data name="seeds" format="tabular" label="${tool.name} on ${on_string}: matches">
            <change_format>
                <when input="rows.select" value="paf" format="paf"/>
            </change_format>
            <actions>
                <conditional name="rows.select">
                    <when value="seeds">
                        <expand macro="column_names" names="read,start,end,count${',positions' if int($rows.positions) else ''}"/>
                    </when>
                    <when value="per_read">
                        <expand macro="column_names" names="read,length,count,seeds,longest,covered"/>
                    </when>
                    <when value="by_group">
                        <expand macro="column_names" names="read,start,end,count,group,records"/>
                    </when>
                    <when value="gaps">
                        <expand macro="column_names" names="read,start,end"/>
                    </when>
                </conditional>
            </actions>
        </data>
        <expand macro="report_outputs" columns="matched_bases,seeds,covered_bases,covered_percent,short_reads,short_records"/>
    </outputs>
    <tests>
        <test expect_num_outputs="3">
            <param name="reads" value="reads.fastq.gz" ftype="fastqsanger.gz"/>
            <expand macro="test_fasta_reference"/>
            <param name="min_length" value="51"/>
            <conditional name="rows">
                <param name="select" value="seeds"/>
                <param name="positions" value="5"/>
            </conditional>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
            </section>
            <output name="seeds" ftype="tabular">
                <metadata name="column_names" value="read,start,end,count,positions"/>
                <assert_contents>
                    <has_n_lines n="5"/>
                    <has_line line="mismatch&#9;51&#9;120&#9;1&#9;left:+:751"/>
                    <has_line line="repeat&#9;0&#9;80&#9;2&#9;left:+:510,right:+:610"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_n_lines n="2"/>
                    <has_line_matching expression="reads\S*\t7\t800\t.*"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            <expand macro="test_cached_index"/>
            <param name="max_count" value="1"/>
            <conditional name="rows">
                <param name="select" value="per_read"/>
            </conditional>
            <output name="seeds" ftype="tabular">
                <metadata name="column_names" value="read,length,count,seeds,longest,covered"/>
                <assert_contents>
                    <has_line line="mismatch&#9;120&#9;0&#9;2&#9;69&#9;119"/>
                    <has_line line="repeat&#9;80&#9;2&#9;0&#9;0&#9;0"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            <expand macro="test_cached_index"/>
            <conditional name="rows">
                <param name="select" value="gaps"/>
                <param name="gaps" value="60"/>
            </conditional>
            <output name="seeds" ftype="tabular">
                <metadata name="column_names" value="read,start,end"/>
                <assert_contents>
                    <has_n_lines n="3"/>
                    <has_line line="chimera&#9;40&#9;120"/>
                    <has_line line="foreign&#9;0&#9;120"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fastq" ftype="fastqsanger"/>
            <expand macro="test_cached_index"/>
            <param name="min_length" value="70"/>
            <param name="min_count" value="2"/>
            <conditional name="rows">
                <param name="select" value="paf"/>
            </conditional>
            <output name="seeds" ftype="paf">
                <assert_contents>
                    <has_n_lines n="2"/>
                    <has_line_matching expression="repeat\t80\t0\t80\t\+\tright\t860\t610\t690\t80\t80\t.*xc:i:2.*"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="reference.fa" ftype="fasta"/>
            <section name="other">
                <param name="regions" value="regions.bed" ftype="bed"/>
            </section>
            <expand macro="test_cached_index"/>
            <conditional name="rows">
                <param name="select" value="by_group"/>
            </conditional>
            <output name="seeds" ftype="tabular">
                <metadata name="column_names" value="read,start,end,count,group,records"/>
                <assert_contents>
                    <has_n_lines n="4"/>
                    <has_line line="own&#9;0&#9;200&#9;1&#9;lambda;left arm&#9;1"/>
                    <has_line line="shared&#9;0&#9;80&#9;1&#9;lambda;right arm&#9;1"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds the seeds of each read. @HELP_SEEDS@

**Which output to choose**

================================================= =================================== ============================================
You want to know                                  Choose                              Columns
================================================= =================================== ============================================
Which parts of a read match, and how often        A row for each seed                 read, start, end, count, (positions)
How well each read matches overall                A row for each read                 read, length, count, seeds, longest, covered
Which lineages or species hold each part          A row for each seed and group       read, start, end, count, group, records
What is new in a read: insertions, vector, errors A row for each stretch not covered  read, start, end
Where the seeds lie, for a dot plot or chaining   PAF                                 PAF, with the count in ``xc:i``
================================================= =================================== ============================================

|

*start* and *end* are places in the read. *count* is the number of occurrences in the reference: of the seed or, in the
table of reads, of the whole read. *longest* is the length of the longest seed, and *covered* is the number of bases in
at least one seed. A position such as ``chr1:+:1200`` gives the sequence, the strand and the leftmost base.

A read without seeds has no row in the table of seeds, but has one in the table of reads. By group, *count* is the count in
that group, and *records* the number of reference sequences that the group has.

@HELP_MATCHES@
    ]]></help>
    <expand macro="citations"/>
</tool>
