# Cores and memory for pfpfm's jobs, as rules for Total Perspective Vortex. Memory is in GiB.
global:
  default_inherits: default

tools:
  default:
    cores: 1
    mem: 2

  pfpfm_with_reference:
    abstract: true
    mem: |
      import bz2, os, zlib

      def bases_per_byte(path, ext):
          """Near-copies compress far better than one genome does, so a piece is unpacked."""
          if not ext.endswith((".gz", ".bz2")):
              return 4 if ext == "twobit" else 1
          unpacker = zlib.decompressobj(31) if ext.endswith(".gz") else bz2.BZ2Decompressor()
          unpacked = packed = 0
          try:
              with open(path, "rb") as file:
                  while unpacked < 2**22 and not unpacker.eof and (piece := file.read(4096)):
                      unpacked += len(unpacker.decompress(piece))
                      packed += len(piece)
          except (OSError, zlib.error):
              return 4  # it is remote, or the job will say what is wrong
          return max(4, unpacked / max(packed - len(unpacker.unused_data), 1))

      def bases(files):
          """The largest file of a datatype stands for the others."""
          largest = {ext: path for _, path, ext in sorted(files)}
          ratios = {ext: bases_per_byte(path, ext) for ext, path in largest.items()}
          return sum([size * ratios[ext] for size, _, ext in files])

      def from_history(data):
          data = getattr(data, "dataset_instance", data)
          if hasattr(data, "get_size"):
              # With its default, Galaxy would download the file from a remote object store.
              return [(float(data.get_size()), data.get_file_name(sync_cache=False), data.ext)]
          members = getattr(data, "dataset_instances", data or [])
          return [file for member in members for file in from_history(member)]

      def built_in(table, value):
          path = app.tool_data_tables[table].get_entry("value", value, "path")
          return os.path.getsize(path), path, os.path.splitext(path)[1]

      values = job.get_param_values(app)
      reference = values.get("reference")
      if reference is None:
          files = from_history(values.get("references"))
          files += [built_in("all_fasta", values["genome"])] if values.get("genome") else []
          # "auto" may turn out plain. 2 bytes serve 20 or more near-copies.
          is_runs = values["advanced"].get("layout") == "runs"
          bytes_a_base = 2 if is_runs else 2.5 if values.get("compact") else 5
          has_taxonomy = values.get("groups", {}).get("source") == "taxonomy"
          rest, size = 1 + has_taxonomy, bytes_a_base * bases(files)
      # A search holds the whole index, in either layout, however many reads there are.
      elif reference["source"] == "cached":
          rest, size = 2, built_in("pfpfm_indexes", reference["cached_index"])[0]
      elif reference["source"] == "index":
          rest, size = 2, float(reference["index"].get_size())
      else:
          rest, size = 2, 5 * bases(from_history(reference["fasta"]))
      rest + size / 2**30

  (.*/)?pfpfm_index(_builder_data_manager)?(/.*)?$:
    inherits: pfpfm_with_reference
    cores: 8

  (.*/)?pfpfm_(count|seed|tag|filter|classify|profile|map)(/.*)?$:
    inherits: pfpfm_with_reference
    cores: 4

destinations:
  slurm:
    runner: slurm
    max_cores: 8 # at most what one node has
    params:
      shell_plugin: LocalShell
      job_plugin: Slurm
      job_ncpus: "{cores}"
      job_--mem: "{int(mem * 1024)}"
