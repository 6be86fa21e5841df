<tool id="pfpfm_combine" name="pfpfm combine" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>the classify reports of many samples into one table</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <requirements>
        <requirement type="package" version="3.12">python</requirement>
    </requirements>
    <required_files>
        <include path="combine_reports.py"/>
    </required_files>
    <version_command>python3 --version</version_command>
    <command detect_errors="exit_code"><![CDATA[
        python3 '$__tool_directory__/combine_reports.py' '$samples' $unit '$table'
    ]]></command>
    <configfiles>
        <!-- As JSON, the samples' names never reach a shell. -->
        <configfile name="samples"><![CDATA[#import json
@NAME_OF@
${json.dumps([(name_of(each), str(each)) for each in $reports])}
]]></configfile>
    </configfiles>
    <inputs>
        <param name="reports" type="data" format="tabular" multiple="true" label="Reports" help="The 'report' outputs of 'pfpfm classify'. In a collection, the names of the elements head the columns."/>
        <param name="unit" type="select" display="radio" label="Give each group's share as">
            <option value="reads" selected="true">Number of reads</option>
            <option value="percent">Percent of the sample's reads</option>
        </param>
    </inputs>
    <outputs>
        <data name="table" format="tabular" label="${tool.name} on ${on_string}"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="reports" value="gut.kreport,skin.kreport" ftype="tabular"/>
            <param name="unit" value="percent"/>
            <output name="table" ftype="tabular">
                <assert_contents>
                    <has_n_lines n="6"/>
                    <has_line line="group&#9;gut.kreport&#9;skin.kreport"/>
                    <has_line line="lambda;right arm&#9;14.2857&#9;33.3333"/>
                </assert_contents>
            </output>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <param name="reports" value="part1.tsv" ftype="tabular"/>
            <assert_stderr>
                <has_text text="part1.tsv: line 1"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Puts the reports of **pfpfm classify** side by side: a row for each group that has reads, and a column for each sample::

    group                  gut   skin
    unclassified           120   40
    root                   880   960
    Bacteria               700   955
    Bacteria;Escherichia   650   0

A group's number includes the groups below it, so ``unclassified`` and ``root`` add up to the sample. A pair counts once.
The largest groups come first. Classify all samples with the same index.
    ]]></help>
    <expand macro="citations"/>
</tool>
