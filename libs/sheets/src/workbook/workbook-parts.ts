import { columnLetters } from '#contracts';
import type { ListNames } from './validations.js';
import type { Worksheet } from './worksheet.js';
import {
  element,
  escapeXml,
  RELATIONSHIP_NAMESPACE,
  relationshipsXml,
  SPREADSHEET_NAMESPACE,
  XML_START,
} from './xml.js';

const OFFICE_TYPE = 'application/vnd.openxmlformats-officedocument';

/** `sheets` are in the order in which they were written, which numbers their parts. */
export function workbookXml(sheets: Worksheet[], lists: ListNames): string {
  const tabs = sheets
    .map((worksheet, index) => ({ worksheet, id: index + 1 }))
    .sort((a, b) => Number(!a.worksheet.sheet.first) - Number(!b.worksheet.sheet.first));
  const activeTab = tabs.findIndex(({ worksheet }) => !worksheet.sheet.hidden);
  const entries = tabs.map(({ worksheet: { name, sheet }, id }) =>
    element('sheet', {
      name,
      sheetId: id,
      state: sheet.hidden ? 'hidden' : undefined,
      'r:id': `rId${id}`,
    }),
  );
  const names = [
    ...tabs.map(({ worksheet }, tab) => filterNameXml(worksheet, tab)),
    ...listNamesXml(sheets, lists),
  ].join('');
  const content = [
    `<bookViews>${element('workbookView', { activeTab })}</bookViews>`,
    `<sheets>${entries.join('')}</sheets>`,
    names && `<definedNames>${names}</definedNames>`,
  ];
  const namespaces = { xmlns: SPREADSHEET_NAMESPACE, 'xmlns:r': RELATIONSHIP_NAMESPACE };
  return XML_START + element('workbook', namespaces, content.join(''));
}

export function workbookRelationshipsXml(sheets: Worksheet[]): string {
  return relationshipsXml([
    ...sheets.map((_, index): [string, string] => [
      'worksheet',
      `worksheets/sheet${index + 1}.xml`,
    ]),
    ['styles', 'styles.xml'],
  ]);
}

export function contentTypesXml(sheets: Worksheet[]): string {
  const defaults = Object.entries({
    rels: 'application/vnd.openxmlformats-package.relationships+xml',
    vml: `${OFFICE_TYPE}.vmlDrawing`,
    xml: 'application/xml',
  }).map(([Extension, ContentType]) => element('Default', { Extension, ContentType }));
  const part = (name: string, type: string): string =>
    element('Override', {
      PartName: `/xl/${name}.xml`,
      ContentType: `${OFFICE_TYPE}.spreadsheetml.${type}+xml`,
    });
  const parts = [
    part('workbook', 'sheet.main'),
    part('styles', 'styles'),
    ...sheets.flatMap(({ notes }, index) => [
      part(`worksheets/sheet${index + 1}`, 'worksheet'),
      notes.length > 0 ? part(`comments${index + 1}`, 'comments') : '',
    ]),
  ];
  const xmlns = 'http://schemas.openxmlformats.org/package/2006/content-types';
  return XML_START + element('Types', { xmlns }, [...defaults, ...parts].join(''));
}

function filterNameXml({ name, filtered }: Worksheet, tab: number): string {
  if (!filtered) return '';
  const attributes = { name: '_xlnm._FilterDatabase', localSheetId: tab, hidden: 1 };
  return element('definedName', attributes, rangeXml(name, filtered));
}

function listNamesXml(sheets: Worksheet[], { lists }: ListNames): string[] {
  const tabNames = new Map(sheets.toReversed().map(({ name, sheet }) => [sheet.name, name]));
  return [...lists.values()].map(({ name, range }) => {
    const tabName = tabNames.get(range.sheet);
    if (tabName === undefined) throw new Error(`No sheet "${range.sheet}" holds the list.`);
    const letters = columnLetters(range.column);
    const corners = [range.firstRow, range.lastRow].map((row): [string, number] => [letters, row]);
    return element('definedName', { name }, rangeXml(tabName, corners));
  });
}

function rangeXml(sheet: string, corners: [column: string, row: number][]): string {
  const cells = corners.map(([column, row]) => `$${column}$${row}`).join(':');
  return escapeXml(`'${sheet.replaceAll("'", "''")}'!${cells}`);
}
