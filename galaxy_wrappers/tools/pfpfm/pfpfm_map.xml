<tool id="pfpfm_map" name="pfpfm map" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>finds where each read lies in a genome, without aligning it</description>
    <macros>
        <import>macros.xml</import>
        <import>input_macros.xml</import>
    </macros>
    <expand macro="requirements"/>
    <command detect_errors="exit_code"><![CDATA[
        @FROM_LIBRARY@
        @LINK_READS@
        pfpfm-map @READS@
        --preset $preset
        --secondary $advanced.secondary
        $advanced.unmapped
        #if str($advanced.min_length)
            --min-length $advanced.min_length
        #end if
        #if str($advanced.max_count)
            --max-count $advanced.max_count
        #end if
        @REPORTS@
        -o placements.paf
    ]]></command>
    <inputs>
        <expand macro="library"/>
        <expand macro="reference"/>
        <param argument="--preset" type="select" display="radio" label="Sequencing technology">
            <option value="ont" selected="true">Oxford Nanopore or other noisy long reads</option>
            <option value="hifi">PacBio HiFi reads, or contigs</option>
            <option value="sr">Illumina or other short reads (mates are placed singly)</option>
        </param>
        <section name="advanced" title="Advanced options: more lines, seeds" expanded="false">
            <param argument="--secondary" type="integer" min="0" value="0" label="Other places to list for a read" help="Only places that match about as well as the best are found."/>
            <param argument="--unmapped" type="boolean" truevalue="--unmapped" falsevalue="" label="Also list the reads without a place"/>
            <param argument="--min-length" type="integer" min="1" optional="true" label="Minimum seed length" help="Leave empty to choose it by the genome's size: 15 for a bacterium, 20 for a human."/>
            <param argument="--max-count" type="integer" min="1" optional="true" label="Maximum occurrences of a seed" help="Leave empty for 5,000, or 200 with short reads. For a collection of near-copies, set it above their number."/>
        </section>
        <expand macro="other_input" title="Unusual input: CRAM"/>
        <expand macro="report_options" plot_help="Shows the mapping qualities, and how much of each read is placed."/>
    </inputs>
    <outputs>
        <data name="placements" format="paf" from_work_dir="placements.paf" label="${tool.name} on ${on_string}: placements"/>
        <expand macro="report_outputs" columns="matched_bases,placements,quality_60_reads,split_reads,placed_bases,placed_percent"/>
    </outputs>
    <tests>
        <test expect_num_outputs="3">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="reads.fastq.bz2" ftype="fastqsanger.bz2"/>
            </conditional>
            <conditional name="reference">
                <param name="source" value="fasta"/>
                <param name="fasta" value="reference.gb.gz" ftype="genbank.gz"/>
            </conditional>
            <param name="preset" value="sr"/>
            <section name="advanced">
                <param name="secondary" value="1"/>
                <param name="unmapped" value="true"/>
                <param name="min_length" value="20"/>
                <param name="max_count" value="10"/>
            </section>
            <section name="reports">
                <param name="summary" value="true"/>
                <param name="plot" value="true"/>
            </section>
            <output name="placements" ftype="paf">
                <assert_contents>
                    <has_line_matching expression="reverse\t120\t0\t120\t-\tright\t860\t200\t320\t120\t120\t60\ttp:A:P.*"/>
                    <has_line_matching expression="repeat\t80\t0\t80\t.*\t0\ttp:A:[PS].*" n="2"/>
                    <has_line_matching expression="foreign\t120\t0\t0\t\*\t\*.*"/>
                </assert_contents>
            </output>
            <output name="summary" ftype="tabular">
                <assert_contents>
                    <has_line_matching expression="reads\S*\t7\t800\t.*"/>
                </assert_contents>
            </output>
            <expand macro="test_plot"/>
            <assert_command>
                <has_text_matching expression="--preset sr .*--min-length 20 +--max-count 10"/>
            </assert_command>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <conditional name="library">
                <param name="type" value="single"/>
                <param name="reads" value="aligned.cram" ftype="cram"/>
            </conditional>
            <expand macro="test_cached_index"/>
            <assert_stderr>
                <has_text text="--reference"/>
                <not_has_text text="Traceback"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Says where in the reference each read comes from, by chaining its exact matches. The output is PAF, as minimap2 writes it
without alignment. Use it for coverage, for dot plots, to find reads that span a rearrangement, or to polish with **Racon**.

**Output**

A line for each placement, a read's best first. A read that is split between two places has two.

======== =========================================================================================
Column   Meaning
======== =========================================================================================
1 to 4   The read's name and length, and the start and end of the placed part
5        Strand
6 to 9   The reference sequence's name and length, and the start and end on it
10, 11   Bases that match exactly, and the length of the placement
12       Mapping quality, from 0 (another place fits as well) to 60
``tp``   ``P`` for a placement, ``S`` for another place of the same part
``cm``   Seeds in the chain: far fewer than in minimap2, so do not reuse a threshold
``s1``   The chain's score
``s2``   The score of the best other place
======== =========================================================================================

|

Coordinates start at 0 and exclude the end, as in BED.

**When to use an aligner instead**

For variants, identity, exact breakpoints or BAM; for spliced reads; and for pairs whose mates should help to place each
other. In a collection of near-copies a read gets one line, on a genome that fits it best. Its quality is mostly 0, since
other genomes fit as well; **pfpfm classify** says which group they belong to.
    ]]></help>
    <expand macro="citations"/>
</tool>
