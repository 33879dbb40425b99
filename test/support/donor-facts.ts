import { NOT_RECORDED, ageInMonths, ageRange } from '#biobank';

const dayOf = (date) => Math.floor(Date.parse(date) / 86_400_000);

/** A plain model of the fact that the search store takes from a record. */
export function factOf(type, record): any {
  if (type === 'diagnosis')
    return { values: [record.diagnosis_code], day: dayOf(record.date_diagnosed) };
  const values = [
    record.sample_content ?? '',
    record.collection_name ?? '',
    record.sex ?? NOT_RECORDED,
    ageRange(ageInMonths(record)),
    record.material_type,
    record.storage_temperature,
    record.preservation_type ?? '',
  ];
  return { values, day: dayOf(record.date_created) };
}
