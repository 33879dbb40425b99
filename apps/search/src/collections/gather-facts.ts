import { ANY, NOT_RECORDED, NO_DISEASE, ageInMonths, ageRange } from '#biobank';
import type { AgeValues } from '#biobank';
import { literal } from '../engine/sql.js';
import type { Piece } from '../store/piece.js';
import type { Step } from '../store/summary.js';

const PROPERTIES = [
  'individual_reference_id',
  'date_created',
  'date_diagnosed',
  'diagnosis_code',
  'sample_content',
  'collection_name',
  'sex',
  'age_at_donation',
  'year_of_birth',
  'material_type',
  'storage_temperature',
  'preservation_type',
];

/** Facts repeat but for their day, so they are gathered by kind. */
export const FACT_TABLES = `
  CREATE TEMPORARY TABLE fact_changes (
    kind UBIGINT, fact VARCHAR, changes STRUCT(donor UBIGINT, day INTEGER, records INTEGER)[]);
  CREATE TEMPORARY TABLE age_ranges (age VARCHAR, age_range VARCHAR)`;

// Only what an age depends on, so that few differ.
const AGE = `coalesce(age_at_donation, ' ' || date_created || ' ' || year_of_birth, '')`;

function ageValues(age: string): AgeValues {
  const [age_at_donation, date_created, year] = age.split(' ');
  return { age_at_donation, date_created, year_of_birth: Number(year) };
}

const dayOf = (date: string): string => `floor(epoch(${date}::TIMESTAMPTZ) / 86400)`;

/** Adds the `Fact` of each sample and diagnosis to the tables above. */
export async function gatherFacts({ connection }: Step, piece: Piece): Promise<void> {
  const records = `(SELECT change, type, ${PROPERTIES.map((name) => `properties.${name}`).join()}
    FROM ${piece.table(PROPERTIES)} WHERE type IN ('sample', 'diagnosis'))`;
  const unknown = await connection.runAndReadAll(
    `SELECT ${AGE} FROM ${records} EXCEPT SELECT age FROM age_ranges`,
  );
  const ranges = await connection.createAppender('age_ranges', 'main', 'temp');
  for (const [age] of unknown.getRows() as [string][]) {
    ranges.appendVarchar(age);
    ranges.appendVarchar(ageRange(ageInMonths(ageValues(age))));
    ranges.endRow();
  }
  ranges.closeSync();

  const values = [
    `coalesce(diagnosis_code, sample_content, ${literal(NO_DISEASE)})`,
    `coalesce(collection_name, '')`,
    `coalesce(sex, ${literal(NOT_RECORDED)})`,
    'age_range',
    'material_type',
    'storage_temperature',
    `coalesce(preservation_type, ${literal(ANY)})`,
  ];
  await connection.run(`
    INSERT INTO fact_changes
    SELECT md5_number_lower(fact), fact, changes FROM (
      SELECT to_json(if(type = 'diagnosis', [diagnosis_code], [${values.join()}]))::VARCHAR AS fact,
        list((
          hash(replace(lower(nfc_normalize(individual_reference_id)), 'ς', 'σ')),
          CASE WHEN type = 'diagnosis' THEN ${dayOf('date_diagnosed')}
               WHEN sample_content IS NULL THEN ${dayOf('date_created')} ELSE 0 END,
          if(change = 'added', 1, -1))) AS changes
      FROM ${records} JOIN age_ranges ON age = ${AGE}
      GROUP BY type, diagnosis_code, sample_content, collection_name, sex, age_range, material_type,
        storage_temperature, preservation_type);
    DELETE FROM age_ranges WHERE age LIKE ' %'`);
}
