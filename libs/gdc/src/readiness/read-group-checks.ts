import { didYouMean, rulesOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote, shown } from '#rules';
import type { LinkedRecord } from '#rules';
import { textIn } from '../pairing/pair.js';
import { READS_TYPES } from '../pairing/sequenced-aliquots.js';
import { fieldsOf, isGiven, isPlaceholder, twinsInWords, typeWith } from './check.js';
import type { CheckContext, ReadinessCheck, Subject } from './check.js';

const UNIT_FIELDS = ['flow_cell_barcode', 'lane_number', 'multiplex_barcode'];
const CAPTURED = ['WXS', 'Targeted Sequencing'];

/** The PU of a SAM header: flow cell, lane and barcode. Null unless the read group has all three. */
export function platformUnit({ properties }: LinkedRecord): string | null {
  const parts = UNIT_FIELDS.map((name) => properties[name]);
  return parts.every(isGiven) ? parts.map((part) => shown(part).trim()).join('.') : null;
}

const missingFields: ReadinessCheck = {
  code: 'READ_GROUP_FIELDS_MISSING',
  severity: 'warning',
  title: 'A read group lacks recommended fields',
  advice: 'Give them where they are known. The platform unit is made of them.',
  types: (dictionary) =>
    fieldsOf(dictionary, 'read_group', UNIT_FIELDS).length > 0 ? ['read_group'] : [],
  find(record, { dictionary }) {
    const missing = fieldsOf(dictionary, record.type, UNIT_FIELDS).filter(
      (name) => !isGiven(record.properties[name]),
    );
    return missing.length > 0 ? [{ record, message: `It has no ${missing.join(' or ')}.` }] : [];
  },
};

const duplicateUnit: ReadinessCheck = {
  code: 'DUPLICATE_PLATFORM_UNIT',
  severity: 'warning',
  title: 'Read groups have the same platform unit',
  advice: 'One barcode in one lane of a flow cell is one read group. Correct those that are wrong.',
  types: typeWith('read_group', ...UNIT_FIELDS),
  shared: UNIT_FIELDS,
  find: (record) => [
    {
      record,
      message: `Its platform unit ${quote(platformUnit(record))} is also that of ${twinsInWords(record)}.`,
    },
  ],
};

function listedKits({ types }: Dictionary): unknown[] {
  const property = types.read_group!.properties.target_capture_kit!;
  return rulesOf(property).flatMap(({ values }) => values ?? []);
}

/** A closed list cannot take a kit that was registered after it, so the kit's free name counts too. */
function kitFault(group: Subject, { dictionary, kits }: CheckContext): string | undefined {
  const listed = listedKits(dictionary);
  const [field, kit] =
    ['target_capture_kit', 'target_capture_kit_name']
      .map((name) => [name, textIn(group, name)] as const)
      .find(([, text]) => text && !isPlaceholder(text)) ?? [];
  if (kit === undefined) {
    const how = ' For a kit that the dictionary lacks, put its name in target_capture_kit_name.';
    return `It names no target_capture_kit.${listed.length > 0 ? how : ''}`;
  }
  if (kits.has(kit) || listed.includes(kit)) return undefined;
  return `Its ${field} ${quote(kit)} is not a registered kit.${didYouMean(kit, kits)}`;
}

const captureKit: ReadinessCheck = {
  code: 'CAPTURE_KIT_INADEQUATE',
  severity: 'error',
  title: 'A read group of WXS or targeted sequencing has no known capture kit',
  advice:
    'Name a kit from /api/v1/capture-kits, or ask an admin to register yours with its BED file.',
  types: typeWith('read_group', 'target_capture_kit'),
  below: () => READS_TYPES,
  find(record, context) {
    const strategies = [
      textIn(record, 'library_strategy'),
      ...record.below.map((file) => textIn(file, 'experimental_strategy')),
    ];
    const message = strategies.some((each) => CAPTURED.includes(each)) && kitFault(record, context);
    return message ? [{ record, message }] : [];
  },
};

export const READ_GROUP_CHECKS = [captureKit, missingFields, duplicateUnit];
