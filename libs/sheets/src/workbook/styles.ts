import type { Look } from './model.js';
import { countedList, element, SPREADSHEET_NAMESPACE, XML_START } from './xml.js';

export const NUMBER_FORMATS = {
  general: 'General',
  text: '@',
  integer: '0',
  date: 'yyyy\\-mm\\-dd',
  date_time: 'yyyy\\-mm\\-dd\\ hh:mm:ss',
  time: 'hh:mm:ss',
} as const;

const BUILT_IN_FORMATS = new Map([
  ['General', 0],
  ['0', 1],
  ['@', 49],
]);
const FIRST_CUSTOM_FORMAT = 164;

const LOOKS: Record<Look | 'plain', { ink: string; fill?: string; bold?: boolean }> = {
  plain: { ink: '000000' },
  wrap: { ink: '000000' },
  title: { ink: '000000', bold: true },
  header: { ink: '000000', fill: 'DDE5F0', bold: true },
  required: { ink: 'FFFFFF', fill: '1F4E79', bold: true },
  error: { ink: '9C0006', fill: 'FFC7CE' },
  warning: { ink: '7F4F00', fill: 'FFE699' },
  error_row: { ink: '000000', fill: 'FFE8EA' },
  warning_row: { ink: '000000', fill: 'FFF6DD' },
};
const ALIGNMENTS: Partial<Record<Look | 'plain', string>> = {
  wrap: '<alignment horizontal="left" vertical="top" wrapText="1"/>',
  error: '<alignment vertical="top"/>',
  warning: '<alignment vertical="top"/>',
};
const LOOK_NAMES = Object.keys(LOOKS);
/** Excel takes the first two fills to be these, whatever the file says. */
const RESERVED_FILLS = ['none', 'gray125'];

/** The cell styles of one workbook, numbered as they are first used. */
export class Styles {
  private readonly customFormats = new Map<string, number>();
  private readonly numbers = new Map<string, Map<string, number>>();
  private readonly styles: string[] = [];

  constructor() {
    this.numberOf(NUMBER_FORMATS.general);
  }

  /** `quoted` is Excel's unseen apostrophe, which keeps a cell text when it is edited. */
  numberOf(format: string, look: Look | 'plain' = 'plain', quoted = false): number {
    let ofFormat = this.numbers.get(format);
    if (!ofFormat) this.numbers.set(format, (ofFormat = new Map<string, number>()));
    const key = quoted ? `'${look}` : look;
    let number = ofFormat.get(key);
    if (number === undefined) {
      number = this.styles.push(this.styleXml(format, look, quoted)) - 1;
      ofFormat.set(key, number);
    }
    return number;
  }

  xml(): string {
    const looks = Object.values(LOOKS);
    const formats = [...this.customFormats].map(([formatCode, numFmtId]) =>
      element('numFmt', { numFmtId, formatCode }),
    );
    const fonts = looks.map(
      ({ ink, bold }) =>
        `<font>${bold ? '<b/>' : ''}<sz val="11"/><color rgb="FF${ink}"/><name val="Calibri"/><family val="2"/></font>`,
    );
    const fills = [
      ...RESERVED_FILLS.map((patternType) => element('patternFill', { patternType })),
      ...looks.map(
        ({ fill = 'FFFFFF' }) =>
          `<patternFill patternType="solid"><fgColor rgb="FF${fill}"/><bgColor indexed="64"/></patternFill>`,
      ),
    ].map((pattern) => `<fill>${pattern}</fill>`);
    const content = [
      countedList('numFmts', formats),
      countedList('fonts', fonts),
      countedList('fills', fills),
      countedList('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
      countedList('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      countedList('cellXfs', this.styles),
      countedList('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ];
    return XML_START + element('styleSheet', { xmlns: SPREADSHEET_NAMESPACE }, content.join(''));
  }

  private styleXml(format: string, look: Look | 'plain', quoted: boolean): string {
    const index = LOOK_NAMES.indexOf(look);
    const alignment = ALIGNMENTS[look] ?? '';
    const attributes = {
      numFmtId: this.formatId(format),
      fontId: index,
      fillId: LOOKS[look].fill ? RESERVED_FILLS.length + index : 0,
      borderId: 0,
      xfId: 0,
      quotePrefix: quoted ? 1 : undefined,
      applyNumberFormat: 1,
      applyFont: 1,
      applyFill: 1,
      applyAlignment: alignment ? 1 : undefined,
    };
    return element('xf', attributes, alignment);
  }

  private formatId(format: string): number {
    const known = BUILT_IN_FORMATS.get(format) ?? this.customFormats.get(format);
    if (known !== undefined) return known;
    const id = FIRST_CUSTOM_FORMAT + this.customFormats.size;
    this.customFormats.set(format, id);
    return id;
  }
}
