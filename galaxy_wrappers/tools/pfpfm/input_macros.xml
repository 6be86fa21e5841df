<macros>
    <token name="@ANY_FASTQ@">fastqsanger,fastqsanger.gz,fastqsanger.bz2,fastq,fastq.gz,fastq.bz2</token>
    <token name="@FASTA@">fasta,fasta.gz,fasta.bz2</token>
    <token name="@ALIGNMENTS@">unsorted.bam,sam,cram</token>

    <!-- Either of the next two tokens says which datasets make the sample. @LINK_READS@ follows it. -->
    <token name="@FROM_LIBRARY@"><![CDATA[
        #set $kind = str($library.type)
        #set $chosen = $library.pair if $kind in ('paired', 'lanes') else $library.reads
        #set $interleaved = $kind == 'interleaved'
    ]]></token>
    <!-- "reads" stands outside any conditional and takes one dataset, as saved workflows expect. -->
    <token name="@FROM_READS_OR_OTHER@"><![CDATA[
        #set $offered = [('single', $reads), ('several', $other.reads), ('paired', $getVar('other.pair', None)), ('lanes', $getVar('other.lanes', None))]
        #set $given = [each for each in $offered if each[1]]
        #if len($given) != 1
            echo "Choose the reads in exactly one field: Reads, or one under Other kinds of input." >&2 &&
            exit 1 &&
        #end if
        #set $kind, $chosen = ($given or $offered)[0]
        #set $interleaved = bool($getVar('other.interleaved', False))
    ]]></token>
    <!-- Messages show a link's name. A folder is read in the order of its links' numbers, and passes over no known ending. -->
    <token name="@LINK_READS@"><![CDATA[
        @NAME_OF@
        #set $members = list($chosen) if $kind in ('several', 'lanes') else [$chosen]
        #set $paired = $kind in ('paired', 'lanes')
        #set $names = [re.sub(r'[^\w.-]', '_', name_of(each)) for each in $members]
        #set $sides = {'reads': [each.forward for each in $members], 'mates': [each.reverse for each in $members]} if $paired else {'reads': $members}
        #set $endings = [re.sub(r'^fastq[a-z]*', 'fastq', re.sub(r'.*bam$', 'bam', str(each.ext))) for each in $sides['reads']]
        #for $folder, $datasets in $sides.items()
            mkdir $folder &&
            #for $number, $dataset in enumerate($datasets)
                #set $stem = $names[$number].split('.' + $endings[$number])[0][:50]
                ln -s '$dataset' '$folder/${number + 1}_${stem}.${endings[$number]}' &&
            #end for
        #end for
        #if $other.aligned_to
            ln -s '$other.aligned_to' aligned_to.fa &&
        #end if
    ]]></token>
    <token name="@READS@"><![CDATA[
        reads
        @INDEX@
        #if $paired
            --mate mates
        #elif $interleaved
            --interleaved
        #end if
        $getVar('other.no_name_check', '')
        #if $getVar('other.regions', None)
            --regions '$other.regions'
        #end if
        #if $other.aligned_to
            --reference aligned_to.fa
        #end if
        --threads "\${GALAXY_SLOTS:-1}"
    ]]></token>
    <token name="@INDEX@"><![CDATA[
        #if $reference.source == 'cached'
            '$reference.cached_index.fields.path'
        #elif $reference.source == 'index'
            '$reference.index'
        #else
            '$reference.fasta'
        #end if
    ]]></token>

    <xml name="reads" token_fastq="@ANY_FASTQ@" token_label="Reads" token_optional="false" token_help="FASTQ, FASTA, BAM, SAM or CRAM. Each dataset of a collection gets its own result.">
        <param name="reads" type="data" format="@FASTQ@,@FASTA@,@ALIGNMENTS@" optional="@OPTIONAL@" label="@LABEL@" help="@HELP@"/>
    </xml>
    <xml name="several_reads" token_fastq="@ANY_FASTQ@" token_optional="false">
        <param name="reads" type="data" format="@FASTQ@,@FASTA@,@ALIGNMENTS@" multiple="true" optional="@OPTIONAL@" label="Several datasets as one sample" help="Such as the files of one barcode. They are read in order and give one result, named after the first."/>
    </xml>
    <xml name="pair" token_fastq="@ANY_FASTQ@" token_optional="false">
        <param name="pair" type="data_collection" collection_type="paired" format="@FASTQ@,@FASTA@" optional="@OPTIONAL@" label="Read pairs" help="Mates stay together. Each pair of a list gets its own result."/>
    </xml>
    <xml name="lanes" tokens="name" token_fastq="@ANY_FASTQ@" token_optional="false">
        <param name="@NAME@" type="data_collection" collection_type="list:paired" format="@FASTQ@,@FASTA@" optional="@OPTIONAL@" label="Several pairs as one sample" help="Such as the lanes of one library. They give one result, named after the first."/>
    </xml>
    <xml name="library">
        <conditional name="library">
            <param name="type" type="select" label="Kind of reads">
                <option value="single">Single-end or long reads, or any BAM</option>
                <yield name="options"/>
                <option value="several">Several datasets as one sample</option>
                <yield name="last_options"/>
            </param>
            <when value="single">
                <expand macro="reads"/>
            </when>
            <when value="several">
                <expand macro="several_reads"/>
            </when>
            <yield/>
        </conditional>
    </xml>
    <xml name="library_with_pairs">
        <expand macro="library">
            <token name="options">
                <option value="paired">Paired-end collection</option>
                <option value="interleaved">Paired-end, interleaved in one dataset</option>
            </token>
            <token name="last_options">
                <option value="lanes">Several paired-end lanes as one sample</option>
            </token>
            <when value="paired">
                <expand macro="pair"/>
            </when>
            <when value="interleaved">
                <param name="reads" type="data" format="@ANY_FASTQ@,@FASTA@" label="Read pairs" help="Each read is followed by its mate. Mates stay together."/>
            </when>
            <when value="lanes">
                <expand macro="lanes" name="pair"/>
            </when>
        </expand>
    </xml>
    <xml name="other_input" tokens="title">
        <section name="other" title="@TITLE@" expanded="false">
            <yield/>
            <param name="aligned_to" argument="--reference" type="data" format="fasta" optional="true" label="Genome that the reads were aligned to" help="Only for CRAM that does not hold its own bases, and for BAM with = in place of bases."/>
        </section>
    </xml>
    <xml name="reads_or_regions" token_label="Reads">
        <expand macro="reads" label="@LABEL@" optional="true" help="Needed, unless you choose several datasets as one sample below. FASTQ, FASTA, BAM, SAM or CRAM. Each dataset of a collection gets its own result."/>
        <expand macro="other_input" title="Other kinds of input: BED regions, several datasets, CRAM">
            <param argument="--regions" type="data" format="bed,tabular,csv,tsv,txt" optional="true" label="Search only these regions" help="A BED file on the FASTA chosen above, such as a primer scheme on its genome. Each interval is a query, named by column 4 and reverse-complemented on the minus strand."/>
            <expand macro="several_reads" optional="true"/>
        </expand>
    </xml>
    <xml name="no_name_check">
        <param argument="--no-name-check" type="boolean" truevalue="--no-name-check" falsevalue="" label="Pair the reads by position alone" help="For mates whose names differ. Datasets that are out of step then go unnoticed."/>
    </xml>

    <xml name="indexed_reference" token_label="Reference genome source" token_help="">
        <conditional name="reference">
            <param name="source" type="select" label="@LABEL@" help="@HELP@">
                <option value="cached">Built-in index</option>
                <option value="index">Index from your history</option>
                <yield name="options"/>
            </param>
            <when value="cached">
                <param name="cached_index" type="select" label="Reference" help="If yours is not listed, choose another source above or ask your Galaxy administrator.">
                    <options from_data_table="pfpfm_indexes">
                        <filter type="sort_by" column="2"/>
                        <validator type="no_options" message="This server has no built-in pfpfm index. Choose another source above."/>
                    </options>
                </param>
            </when>
            <when value="index">
                <!-- pfpfm_index is a kind of binary, and so are BAM and gzip files, which the validator refuses. -->
                <param name="index" type="data" format="binary" label="Index" help="The output of 'pfpfm index'.">
                    <validator type="expression" message="This dataset is not an index. Run 'pfpfm index' on a genome first.">value.ext in ('pfpfm_index', 'binary')</validator>
                </param>
            </when>
            <yield/>
        </conditional>
    </xml>
    <xml name="reference">
        <expand macro="indexed_reference">
            <token name="options">
                <option value="fasta">FASTA or GenBank from your history</option>
            </token>
            <when value="fasta">
                <param name="fasta" type="data" format="@REFERENCE_FORMATS@" label="Reference genome" help="Indexed again in every job. For a large genome, many samples or groups, run 'pfpfm index' once instead."/>
            </when>
        </expand>
    </xml>
</macros>
