$schema: 'http://json-schema.org/draft-04/schema#'
id: read_group
title: Read Group
description: The reads from one library in one lane of a sequencing run.
type: object
category: biospecimen
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required:
  [
    submitter_id,
    experiment_name,
    sequencing_center,
    platform,
    library_name,
    library_selection,
    library_strategy,
    is_paired_end,
    read_length,
    read_group_name,
  ]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: aliquots
    backref: read_groups
    label: derived_from
    target_type: aliquot
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  read_group_name:
    description: The name of the group. For a BAM file, the ID in its @RG line.
    type: string
  experiment_name:
    description: The submitter's name for the experiment.
    type: string
  sequencing_center:
    description: Who did the sequencing.
    type: string
  sequencing_date:
    description: When the run took place.
    type: string
  platform:
    description: The sequencing technology.
    enum: [Illumina, Ion Torrent, PacBio, Oxford Nanopore, Complete Genomics, SOLiD, LS454, Other]
  instrument_model:
    description: The model of the sequencer.
    type: string
  flow_cell_barcode:
    description: The barcode of the flow cell.
    type: string
  lane_number:
    description: The lane of the flow cell.
    $ref: '_definitions.yaml#/count'
  multiplex_barcode:
    description: The index sequence, or up to three joined by + or -.
    type: string
    pattern: '^[ACGTN]+([+-][ACGTN]+){0,2}$'
  is_paired_end:
    description: Whether both ends of each fragment were read.
    type: boolean
  read_length:
    description: The length of a read, in bases.
    $ref: '_definitions.yaml#/count'
  library_name:
    description: The name of the library.
    type: string
  library_strategy:
    description: What the library was made to sequence.
    enum:
      [
        WGS,
        Low Pass WGS,
        WXS,
        Targeted Sequencing,
        RNA-Seq,
        miRNA-Seq,
        Bisulfite-Seq,
        ChIP-Seq,
        ATAC-Seq,
        Other,
      ]
  library_selection:
    description: How the fragments were chosen.
    enum:
      [
        Hybrid Selection,
        Hybrid_Selection,
        PCR,
        Affinity Enrichment,
        Poly-T Enrichment,
        rRNA Depletion,
        miRNA Size Fractionation,
        Random,
        Other,
      ]
  library_strand:
    description: Which strand the reads come from.
    enum: [Unstranded, First_Stranded, Second_Stranded, Not Applicable]
  library_preparation_kit_name:
    description: The name of the kit that the library was made with.
    type: string
  library_preparation_kit_vendor:
    description: The maker of the kit that the library was made with.
    type: string
  library_preparation_kit_catalog_number:
    description: The catalog number of the kit that the library was made with.
    type: string
  library_preparation_kit_version:
    description: The version of the kit that the library was made with.
    type: string
  target_capture_kit:
    description: The registered kit that enriched the targets, for exome and targeted sequencing.
    type: string
  target_capture_kit_name:
    description: The name of the capture kit.
    type: string
  target_capture_kit_vendor:
    description: The maker of the capture kit.
    type: string
  target_capture_kit_catalog_number:
    description: The catalog number of the capture kit.
    type: string
  target_capture_kit_version:
    description: The version of the capture kit.
    type: string
  target_capture_kit_target_region:
    description: Where the BED file of the captured regions can be found.
    type: string
  size_selection_range:
    description: The range of fragment lengths that was kept.
    type: string
  adapter_name:
    description: The name of the adapter.
    type: string
  adapter_sequence:
    description: The bases of the adapter.
    type: string
  to_trim_adapter_sequence:
    description: Whether the adapter still has to be trimmed from the reads.
    type: boolean
  base_caller_name:
    description: The program that called the bases.
    type: string
  base_caller_version:
    description: The version of that program.
    type: string
  includes_spike_ins:
    description: Whether control sequences were added.
    type: boolean
  spike_ins_concentration:
    description: The concentration of the controls.
    type: string
  spike_ins_fasta:
    description: The FASTA file that holds the controls.
    type: string
  RIN:
    description: The RNA integrity number.
    type: number
    minimum: 1
    maximum: 10
  fastq_name:
    description: The FASTQ file that holds the reads.
    type: string
  aliquots:
    $ref: '_definitions.yaml#/to_one'
