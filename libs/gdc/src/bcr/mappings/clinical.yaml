# Clinical BCR XML to entities. It serves `genomics` and the GDC's own dictionaries.
# The patient element is in a namespace of its disease, so it is matched in any.

namespaces:
  admin: http://tcga.nci/bcr/xml/administration/*
  clin_shared: http://tcga.nci/bcr/xml/clinical/shared/*
  nte: http://tcga.nci/bcr/xml/clinical/shared/new_tumor_event/*
  shared: http://tcga.nci/bcr/xml/shared/*
  shared_stage: http://tcga.nci/bcr/xml/clinical/shared/stage/*

refuse:
  - path: /*[contains(namespace-uri(), '/omf/')]
    because: This is an other-malignancy form, which is not converted. Submit it as a data file of the type clinical_supplement.
  - path: /*[contains(namespace-uri(), '/biospecimen/')]
    because: This is a biospecimen file. Send it to xml/biospecimen/bcr.
  - path: /*[not(contains(namespace-uri(), '/clinical/'))]
    because: This is not clinical BCR XML, whose root element has /clinical/ in its namespace.
  - path: /*/admin:admin/admin:patient_withdrawal/admin:withdrawn[. = 'true']
    because: The file says that the patient has withdrawn.

types:
  demographic:
    - root: /*/*:patient
      generated_id: &id
        namespace: 3f678da5-a589-43c6-a077-af56fc141580
        name: shared:bcr_patient_uuid
        suffix: _demographic
      properties:
        submitter_id: { path: shared:bcr_patient_barcode, suffix: _demographic }
        gender: { path: shared:gender, type: str.lower, fallback: not reported }
        race:
          path: clin_shared:race_list/clin_shared:race | clin_shared:race
          type: str.lower
          evaluator: unique_value
          fallback: not reported
        ethnicity: { path: clin_shared:ethnicity, type: str.lower, fallback: not reported }
        vital_status: &vital_status
          path: .//clin_shared:vital_status
          evaluator: vital_status
          fallback: Not Reported
        days_to_birth: { path: clin_shared:days_to_birth, type: int }
        days_to_death: { path: .//clin_shared:days_to_death, type: int, evaluator: last_follow_up }
      edges_by_property: &case
        cases:
          key: submitter_id
          path: shared:bcr_patient_barcode
          advice: A clinical file creates no case. Send the patient's biospecimen file first.

  diagnosis:
    - root: /*/*:patient
      generated_id: { <<: *id, suffix: _diagnosis }
      properties:
        submitter_id: { path: shared:bcr_patient_barcode, suffix: _diagnosis }
        # A dictionary with a list of diagnoses takes the ICD-O-3 term, and not the form's wording.
        primary_diagnosis:
          path: shared:histological_type
          fallback: Not Reported
          or:
            - path: clin_shared:icd_o_3_histology
              values:
                Adenocarcinoma, NOS: [8140/3]
                Adrenal cortical carcinoma: [8370/3]
                Cholangiocarcinoma: [8160/3]
                Clear cell adenocarcinoma, NOS: [8310/3]
                Endometrioid adenocarcinoma, NOS: [8380/3]
                Glioblastoma: [9440/3]
                Hepatocellular carcinoma, NOS: [8170/3]
                Infiltrating duct carcinoma, NOS: [8500/3]
                Lobular carcinoma, NOS: [8520/3]
                Malignant melanoma, NOS: [8720/3]
                Mucinous adenocarcinoma: [8480/3]
                Papillary adenocarcinoma, NOS: [8260/3]
                Serous cystadenocarcinoma, NOS: [8441/3]
                Squamous cell carcinoma, NOS: [8070/3]
                Transitional cell carcinoma: [8120/3]
        morphology: { path: clin_shared:icd_o_3_histology, fallback: Not Reported }
        icd_10_code: clin_shared:icd_10
        tissue_or_organ_of_origin:
          path: clin_shared:icd_o_3_site
          fallback: Not Reported
          values:
            Main bronchus: [C34.0]
            Upper lobe, lung: [C34.1]
            Middle lobe, lung: [C34.2]
            Lower lobe, lung: [C34.3]
            Lung, NOS: [C34.9]
            Breast, NOS: [C50.9]
            Cervix uteri: [C53.9]
            Endometrium: [C54.1]
            Ovary: [C56.9]
            Prostate gland: [C61.9]
            Kidney, NOS: [C64.9]
            Bladder, NOS: [C67.9]
            Brain, NOS: [C71.9]
            Thyroid gland: [C73.9]
          or: [{ path: clin_shared:tumor_tissue_site }, { path: clin_shared:icd_o_3_site }]
        site_of_resection_or_biopsy: { fallback: Not Reported }
        # BCR counts days from the diagnosis.
        age_at_diagnosis: { path: clin_shared:days_to_birth, type: int, factor: -1, fallback: null }
        year_of_diagnosis: { path: clin_shared:year_of_initial_pathologic_diagnosis, type: int }
        days_to_last_follow_up:
          path: .//clin_shared:days_to_last_followup
          type: int
          evaluator: last_follow_up
          fallback: null
        last_known_disease_status:
          path: clin_shared:person_neoplasm_cancer_status
          fallback: not reported
        progression_or_recurrence:
          path: .//nte:new_tumor_event_after_initial_treatment
          type: str.lower
          evaluator: treatment_therapy
          fallback: not reported
        tumor_grade: { path: shared:neoplasm_histologic_grade, fallback: Not Reported }
        ajcc_pathologic_stage: shared_stage:stage_event[@system = 'AJCC']/shared_stage:pathologic_stage
        ajcc_clinical_stage: shared_stage:stage_event[@system = 'AJCC']/shared_stage:clinical_stage
        ajcc_staging_system_edition: shared_stage:stage_event[@system = 'AJCC']/shared_stage:system_version
        ajcc_pathologic_t: shared_stage:stage_event[@system = 'AJCC']//shared_stage:pathologic_T
        ajcc_pathologic_n: shared_stage:stage_event[@system = 'AJCC']//shared_stage:pathologic_N
        ajcc_pathologic_m: shared_stage:stage_event[@system = 'AJCC']//shared_stage:pathologic_M
        ajcc_clinical_t: shared_stage:stage_event[@system = 'AJCC']//shared_stage:clinical_T
        ajcc_clinical_n: shared_stage:stage_event[@system = 'AJCC']//shared_stage:clinical_N
        ajcc_clinical_m: shared_stage:stage_event[@system = 'AJCC']//shared_stage:clinical_M
        residual_disease: clin_shared:residual_tumor
        # What only some releases of the GDC's dictionary require.
        vital_status: { <<: *vital_status, required_only: true }
        tumor_stage:
          path: shared_stage:stage_event/shared_stage:pathologic_stage
          type: str.lower
          fallback: not reported
          required_only: true
        days_to_last_known_disease_status: { fallback: null }
        days_to_recurrence: { fallback: null }
        diagnosis_is_primary_disease: { fallback: true }
      edges_by_property: *case

  exposure:
    - root: /*/*:patient
      generated_id: { <<: *id, suffix: _exposure }
      properties:
        submitter_id: { path: shared:bcr_patient_barcode, suffix: _exposure }
        tobacco_smoking_status:
          path: shared:tobacco_smoking_history
          # Older dictionaries have only the form's numbers.
          values:
            Lifelong Non-Smoker: ['1']
            Current Smoker: ['2']
            Current Reformed Smoker for > 15 yrs: ['3']
            Current Reformed Smoker for < or = 15 yrs: ['4']
            Current Reformed Smoker, Duration Not Specified: ['5']
          or: [{ path: shared:tobacco_smoking_history }]
        tobacco_smoking_onset_year: { path: clin_shared:year_of_tobacco_smoking_onset, type: int }
        tobacco_smoking_quit_year: { path: clin_shared:stopped_smoking_year, type: int }
        pack_years_smoked: { path: clin_shared:number_pack_years_smoked, type: float }
        alcohol_history: '*:alcohol_history_documented'
        height: { path: clin_shared:height, type: float }
        weight: { path: clin_shared:weight, type: float }
      edges_by_property: *case

  treatment:
    - root: /*/*:patient
      generated_id: { <<: *id, suffix: _treatment }
      properties:
        submitter_id: { path: shared:bcr_patient_barcode, suffix: _treatment }
        treatment_type: { default: 'Radiation Therapy, NOS' }
        treatment_or_therapy: &given
          path: .//clin_shared:radiation_therapy | .//nte:additional_radiation_therapy
          type: str.lower
          evaluator: treatment_therapy
          default: not reported
      edges_by_property: &diagnosis
        diagnoses: { key: submitter_id, path: shared:bcr_patient_barcode, suffix: _diagnosis }
    - root: /*/*:patient
      generated_id: { <<: *id, suffix: _treatment_1 }
      properties:
        submitter_id: { path: shared:bcr_patient_barcode, suffix: _treatment_1 }
        treatment_type:
          default: Pharmaceutical Therapy, NOS
          or: [{ default: Pharmaceutical Therapy }]
        treatment_or_therapy:
          <<: *given
          path: >-
            .//clin_shared:postoperative_rx_tx | .//clin_shared:targeted_molecular_therapy |
            .//nte:additional_pharmaceutical_therapy
      edges_by_property: *diagnosis
