# Biospecimen BCR XML to entities. It serves `genomics` and the GDC's own dictionaries.

namespaces:
  admin: http://tcga.nci/bcr/xml/administration/*
  bio: http://tcga.nci/bcr/xml/biospecimen/*
  shared: http://tcga.nci/bcr/xml/shared/*

refuse:
  - path: /*[contains(namespace-uri(), '/omf/')]
    because: This is an other-malignancy form, which is not converted. Submit it as a data file of the type clinical_supplement.
  - path: /*[contains(namespace-uri(), '/clinical/')]
    because: This is a clinical file. Send it to xml/clinical/bcr.
  - path: /*/admin:admin/admin:patient_withdrawal/admin:withdrawn[. = 'true']
    because: The file says that the patient has withdrawn.

types:
  case:
    - root: /*/bio:patient
      id: shared:bcr_patient_uuid
      properties:
        submitter_id: shared:bcr_patient_barcode
        disease_type:
          path: ../admin:admin/admin:disease_code
          fallback: Not Reported
          values:
            Acute Myeloid Leukemia: [LAML]
            Adrenocortical Carcinoma: [ACC]
            Bladder Urothelial Carcinoma: [BLCA]
            Brain Lower Grade Glioma: [LGG]
            Breast Invasive Carcinoma: [BRCA]
            Cervical Squamous Cell Carcinoma and Endocervical Adenocarcinoma: [CESC]
            Cholangiocarcinoma: [CHOL]
            Colon Adenocarcinoma: [COAD]
            Esophageal Carcinoma: [ESCA]
            Glioblastoma Multiforme: [GBM]
            Head and Neck Squamous Cell Carcinoma: [HNSC]
            Kidney Chromophobe: [KICH]
            Kidney Renal Clear Cell Carcinoma: [KIRC]
            Kidney Renal Papillary Cell Carcinoma: [KIRP]
            Liver Hepatocellular Carcinoma: [LIHC]
            Lung Adenocarcinoma: [LUAD]
            Lung Squamous Cell Carcinoma: [LUSC]
            Lymphoid Neoplasm Diffuse Large B-cell Lymphoma: [DLBC]
            Mesothelioma: [MESO]
            Ovarian Serous Cystadenocarcinoma: [OV]
            Pancreatic Adenocarcinoma: [PAAD]
            Pheochromocytoma and Paraganglioma: [PCPG]
            Prostate Adenocarcinoma: [PRAD]
            Rectum Adenocarcinoma: [READ]
            Sarcoma: [SARC]
            Skin Cutaneous Melanoma: [SKCM]
            Stomach Adenocarcinoma: [STAD]
            Testicular Germ Cell Tumors: [TGCT]
            Thymoma: [THYM]
            Thyroid Carcinoma: [THCA]
            Uterine Carcinosarcoma: [UCS]
            Uterine Corpus Endometrial Carcinoma: [UCEC]
            Uveal Melanoma: [UVM]
        # Only for studies of one site.
        primary_site:
          path: ../admin:admin/admin:disease_code
          fallback: Not Reported
          values:
            Adrenal gland: [ACC]
            Bladder: [BLCA]
            Brain: [GBM, LGG]
            Breast: [BRCA]
            Bronchus and lung: [LUAD, LUSC]
            Cervix uteri: [CESC]
            Colon: [COAD]
            Corpus uteri: [UCEC]
            Esophagus: [ESCA]
            Eye and adnexa: [UVM]
            Hematopoietic and reticuloendothelial systems: [LAML]
            Kidney: [KICH, KIRC, KIRP]
            Liver and intrahepatic bile ducts: [LIHC]
            Ovary: [OV]
            Pancreas: [PAAD]
            Prostate gland: [PRAD]
            Rectum: [READ]
            Skin: [SKCM]
            Stomach: [STAD]
            Testis: [TGCT]
            Thymus: [THYM]
            Thyroid gland: [THCA]
            Uterus, NOS: [UCS]
      edges_by_property:
        tissue_source_sites: { key: code, path: shared:tissue_source_site, optional: true }

  sample:
    - root: //bio:sample
      id: bio:bcr_sample_uuid
      properties:
        submitter_id: bio:bcr_sample_barcode
        sample_type: bio:sample_type
        sample_type_id: bio:sample_type_id
        tissue_type:
          path: bio:tissue_type
          fallback: Not Reported
          or:
            - path: bio:sample_type_id
              values:
                Tumor: ['01', '02', '03', '04', '05', '06', '07', '08', '09', '40']
                Normal: ['10', '11', '12', '13', '14']
        tumor_descriptor: { path: bio:tumor_descriptor, fallback: Not Reported }
        specimen_type: { fallback: Not Reported }
        preservation_method: { path: bio:preservation_method, fallback: Not Reported }
        composition: bio:composition
        freezing_method: bio:freezing_method
        method_of_sample_procurement: bio:method_of_sample_procurement
        oct_embedded: bio:oct_embedded
        is_ffpe: { path: bio:is_ffpe, type: bool }
        initial_weight: { path: bio:initial_weight, type: float }
        current_weight: { path: bio:current_weight, type: float }
        longest_dimension: { path: bio:longest_dimension, type: float }
        intermediate_dimension: { path: bio:intermediate_dimension, type: float }
        shortest_dimension: { path: bio:shortest_dimension, type: float }
        days_to_collection: { path: bio:days_to_collection, type: int }
        days_to_sample_procurement: { path: shared:days_to_sample_procurement, type: int }
        time_between_clamping_and_freezing:
          { path: bio:time_between_clamping_and_freezing, type: float }
        time_between_excision_and_freezing:
          { path: bio:time_between_excision_and_freezing, type: float }
        pathology_report_uuid: { path: bio:pathology_report_uuid, type: str.lower }
      edges:
        cases: ancestor::bio:patient/shared:bcr_patient_uuid

  portion:
    - root: //bio:portion
      id: bio:bcr_portion_uuid
      properties:
        submitter_id: bio:bcr_portion_barcode
        portion_number: bio:portion_number
        weight: { path: bio:weight, type: float }
        is_ffpe: { path: bio:is_ffpe, type: bool }
      datetime_properties:
        creation_datetime:
          day: bio:day_of_creation
          month: bio:month_of_creation
          year: bio:year_of_creation
      edges:
        samples: &sample ancestor::bio:sample/bio:bcr_sample_uuid
    - root: //bio:shipment_portion
      id: bio:bcr_shipment_portion_uuid
      properties:
        submitter_id: bio:shipment_portion_bcr_aliquot_barcode
        portion_number: bio:portion_number
        is_ffpe: { path: bio:is_ffpe, type: bool }
      datetime_properties:
        creation_datetime:
          day: bio:shipment_portion_day_of_shipment
          month: bio:shipment_portion_month_of_shipment
          year: bio:shipment_portion_year_of_shipment
      edges:
        samples: *sample
      edges_by_property:
        centers: &center { key: code, path: bio:center_id, optional: true }

  analyte:
    - root: //bio:analyte
      id: bio:bcr_analyte_uuid
      properties:
        submitter_id: bio:bcr_analyte_barcode
        analyte_type: bio:analyte_type
        analyte_type_id: bio:analyte_type_id
        concentration: { path: bio:concentration, type: float }
        amount: { path: bio:amount, type: float }
        a260_a280_ratio: { path: bio:a260_a280_ratio, type: float }
        ribosomal_rna_28s_16s_ratio: { path: bio:rna/bio:ratio_28s_18s, type: float }
        normal_tumor_genotype_snp_match: bio:dna/bio:normal_tumor_genotype_match
        spectrophotometer_method: bio:spectrophotometer_method
        well_number: bio:well_number
      edges:
        portions: &portion ancestor::bio:portion/bio:bcr_portion_uuid

  aliquot:
    - root: //bio:aliquot
      id: bio:bcr_aliquot_uuid
      properties:
        submitter_id: bio:bcr_aliquot_barcode
        analyte_type: ancestor::bio:analyte/bio:analyte_type
        concentration: { path: bio:concentration, type: float }
        amount: { path: bio:amount, type: float }
        aliquot_quantity: { path: bio:quantity, type: float }
        aliquot_volume: { path: bio:volume, type: float }
        source_center: bio:source_center
      edges:
        analytes: ancestor::bio:analyte/bio:bcr_analyte_uuid
      edges_by_property:
        centers: *center

  slide:
    - root: //bio:slide
      id: shared:bcr_slide_uuid
      properties:
        submitter_id: shared:bcr_slide_barcode
        section_location: { path: bio:section_location, fallback: Not Reported }
        number_proliferating_cells: { path: bio:number_proliferating_cells, type: int }
        percent_tumor_cells: { path: bio:percent_tumor_cells, type: float }
        percent_tumor_nuclei: { path: bio:percent_tumor_nuclei, type: float }
        percent_normal_cells: { path: bio:percent_normal_cells, type: float }
        percent_stromal_cells: { path: bio:percent_stromal_cells, type: float }
        percent_necrosis: { path: bio:percent_necrosis, type: float }
        percent_inflam_infiltration: { path: bio:percent_inflam_infiltration, type: float }
        percent_lymphocyte_infiltration: { path: bio:percent_lymphocyte_infiltration, type: float }
        percent_monocyte_infiltration: { path: bio:percent_monocyte_infiltration, type: float }
        percent_granulocyte_infiltration:
          { path: bio:percent_granulocyte_infiltration, type: float }
        percent_neutrophil_infiltration: { path: bio:percent_neutrophil_infiltration, type: float }
        percent_eosinophil_infiltration: { path: bio:percent_eosinophil_infiltration, type: float }
      edges:
        portions: *portion
        samples: *sample
