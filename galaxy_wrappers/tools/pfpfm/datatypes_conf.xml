<datatypes>
    <registration>
        <datatype extension="pfpfm_index" type="pfpfm_datatypes:PfpfmIndex" mimetype="application/octet-stream" display_in_upload="true" description="An index of genomes for the pfpfm tools."/>
    </registration>
    <sniffers>
        <sniffer type="pfpfm_datatypes:PfpfmIndex"/>
    </sniffers>
</datatypes>
