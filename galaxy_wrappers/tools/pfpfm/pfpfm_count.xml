<tool id="pfpfm_count" name="pfpfm count" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>how often each sequence occurs in a genome</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @FROM_READS_OR_OTHER@
        @LINK_READS@
        pfpfm-count @READS@
        $by_group
        $iupac
        #if str($mismatches)
            --mismatches $mismatches
        #end if
        $variants
        #if $unit.select == 'windows'
            --window $unit.window
            #if str($unit.step)
                --step $unit.step
            #end if
        #end if
        #if int($positions)
            --positions $positions
        #end if
        @REPORTS@
        -o counts.tsv
    ]]></command>
    <inputs>
        <expand macro="reads_or_regions" label="Primers, probes or reads"/>
        <expand macro="reference"/>
        <param argument="--by-group" type="boolean" truevalue="--by-group" falsevalue="" label="Count in each group" help="A row for each lineage or other group that holds the sequence. Needs an index with groups, and lists no positions."/>
        <param argument="--iupac" type="boolean" truevalue="--iupac" falsevalue="" label="Read ambiguity codes as sets of bases" help="For degenerate primers: R counts both A and G, and N or I any base. Otherwise they match nothing."/>
        <param argument="--mismatches" type="integer" min="0" optional="true" label="Mismatches to allow" help="Also counts the places that differ by up to this many substitutions, at most 4, with a row for each number. Try 3 for primers. Insertions and deletions are not searched."/>
        <param argument="--variants" type="boolean" truevalue="--variants" falsevalue="" label="Show what the reference has there" help="Gives a row for each sequence that is found, with its differing bases in lower case."/>
        <conditional name="unit">
            <param name="select" type="select" label="What to count">
                <option value="reads">Each whole sequence</option>
                <option value="windows">Windows along each sequence</option>
            </param>
            <when value="reads"/>
            <when value="windows">
                <param argument="--window" type="integer" min="1" value="100" label="Window length" help="In bases. A read shorter than this gets no row."/>
                <param argument="--step" type="integer" min="1" optional="true" label="Distance between window starts" help="Leave empty for windows that lie end to end."/>
            </when>
        </conditional>
        <expand macro="positions"/>
        <expand macro="report_options" expanded="true" plot_help="When counting in each group, a picture of how each sequence fares in each group. Otherwise histograms."/>
    </inputs>
    <outputs>
        <data name="counts" format="tabular" from_work_dir="counts.tsv" label="${tool.name} on ${on_string}: counts">
            <actions>
                <expand macro="column_names" names="read,start,end,count${',group,records' if $by_group else ',positions' if int($positions) else ''}${',mismatches' if str($mismatches) or $variants else ''}${',variant' if $variants else ''}"/>
            </actions>
        </data>
        <expand macro="report_outputs" columns="matched_bases"/>
    </outputs>
    <tests>
        <!-- Typed text reaches the tool unchanged and is never run. -->
        <test expect_num_outputs="3">
            <section name="other">
                <param name="reads" value="reads.fasta,degenerate.fa.bz2"/>
            </section>
            <expand macro="test_cached_index"/>
            <param name="by_group" value="true"/>
            <param name="iupac" value="true"/>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
                <param name="sample" value="-it's  $(echo a) `echo b`'; exit 3; ' $HOME"/>
            </section>
            <output name="counts" ftype="tabular">
                <metadata name="column_names" value="read,start,end,count,group,records"/>
                <assert_contents>
                    <has_n_lines n="10"/>
                    <has_line line="reverse&#9;0&#9;120&#9;1&#9;lambda;right arm&#9;1"/>
                    <has_line_matching expression="repeat\t0\t80\t1\tlambda;(left|right) arm\t1" n="2"/>
                    <has_line line="mismatch&#9;0&#9;120&#9;0&#9;.&#9;0"/>
                    <has_line line="degenerate&#9;0&#9;24&#9;1&#9;lambda;left arm&#9;1"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_text text="-it's  $(echo a) `echo b`'; exit 3; ' $HOME&#9;"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="aligned.bam" ftype="bam"/>
            <expand macro="test_history_index"/>
            <conditional name="unit">
                <param name="select" value="windows"/>
                <param name="window" value="60"/>
                <param name="step" value="30"/>
            </conditional>
            <param name="positions" value="2"/>
            <output name="counts" ftype="tabular">
                <metadata name="column_names" value="read,start,end,count,positions"/>
                <assert_contents>
                    <has_n_lines n="10"/>
                    <has_line line="exact&#9;30&#9;90&#9;1&#9;left:+:130"/>
                    <has_line line="reverse&#9;0&#9;60&#9;1&#9;right:-:260"/>
                    <has_line line="foreign&#9;60&#9;120&#9;0&#9;."/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="reads" value="reads.fasta" ftype="fasta"/>
            <expand macro="test_cached_index"/>
            <param name="mismatches" value="1"/>
            <param name="variants" value="true"/>
            <output name="counts" ftype="tabular">
                <metadata name="column_names" value="read,start,end,count,mismatches,variant"/>
                <assert_contents>
                    <has_line_matching expression="mismatch\t0\t120\t1\t1\t[ACGT]+[acgt][ACGT]+"/>
                </assert_contents>
            </output>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <expand macro="test_cached_index"/>
            <assert_stderr>
                <has_text text="Choose the reads in exactly one field"/>
            </assert_stderr>
        </test>
        <!-- Any file may be given the datatype binary. -->
        <test expect_failure="true" expect_exit_code="1">
            <param name="reads" value="reads.fasta" ftype="fasta"/>
            <expand macro="test_history_index" file="aligned.bam"/>
            <assert_stderr>
                <has_text text="BAM"/>
                <not_has_text text="Traceback"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Counts how often each sequence occurs in the reference, letter for letter. Use it to check that probes, primers or guides
are unique, or to see how many genomes of a collection carry a sequence.

One difference makes a count 0, so long or noisy reads rarely match as a whole. Count *windows along each sequence* for
them, or use **pfpfm seed**.

**Primers against lineages**

1. Run **pfpfm index** on the genomes, with their lineages as groups.
2. Give the primers as FASTA. Or give the genome of a primer scheme, and its BED file under *Other kinds of input*.
3. Turn on *Count in each group* and the plot, and allow 3 mismatches.

The plot starts with the primers that fare worst. Each cell shows the share of a lineage's genomes whose site is exact, has
a mismatch, has one in the last five bases of the 3' end, or is not found. *Not found* can mean more mismatches, an
insertion or a deletion, or a genome with N at the site.

**Output**

A table with a row for every read or window, also for those that do not occur.

============= ================================================================================
Column        Meaning
============= ================================================================================
read          The first word of the read's name
start, end    The part of the read that was counted
count         Occurrences on both strands; a palindrome counts twice at each place
group         If asked for: a group that holds the sequence, or ``.`` if none does
records       The number of reference sequences in that group
positions     If asked for: *sequence:strand:start* such as ``chr1:+:1200``, or ``.`` for none
mismatches    If allowed: the number of bases in which these places differ from the sequence
variant       If asked for: the bases that the reference has there
============= ================================================================================

|

@HELP_MATCHES@
    ]]></help>
    <expand macro="citations"/>
</tool>
