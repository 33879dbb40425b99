export const ASTHMA = 'DEMO-D01';
export const BREAST_CANCER = 'DEMO-D02';

export function sample(barcode, more = {}) {
  return {
    individualReferenceId: `donor-${barcode}`,
    barcode,
    dateCreated: '2020-03-01T10:00:00Z',
    materialType: 'DNA',
    storageTemperature: 'Other',
    ageAtDonation: 50,
    ...more,
  };
}

/** Samples of as many donors. */
export function samples(prefix, count, more = {}) {
  return Array.from({ length: count }, (_, index) => sample(`${prefix}${index}`, more));
}

export function diagnosis(individualReferenceId, more = {}) {
  return {
    individualReferenceId,
    dateDiagnosed: '2020-02-01T00:00:00Z',
    diagnosisCode: ASTHMA,
    diagnosisCodeOntology: 'Demo',
    diagnosisCodeOntologyVersion: '1',
    ...more,
  };
}

export function treatment(individualReferenceId, more = {}) {
  return {
    individualReferenceId,
    dateTreated: '2020-04-01T00:00:00Z',
    treatmentCode: 'DEMO-T01',
    treatmentLocation: 'Oral Medication',
    treatmentCodeOntology: 'Demo',
    treatmentCodeOntologyVersion: '1',
    ...more,
  };
}

function payload(op, records) {
  const body = { samples: [], diagnoses: [], treatments: [] } as Record<string, object[]>;
  for (const record of records.flat()) {
    if ('dateDiagnosed' in record) body.diagnoses.push({ op, diagnosis: record });
    else if ('dateTreated' in record) body.treatments.push({ op, treatment: record });
    else body.samples.push({ op, sample: record });
  }
  return body;
}

export const submit = (...records) => payload('Submit', records);
export const remove = (...records) => payload('Delete', records);
