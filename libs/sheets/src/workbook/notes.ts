import { columnLetters } from '#contracts';
import { clipped, EXCEL_LIMITS } from './limits.js';
import { SPREADSHEET_NAMESPACE, textElement, XML_START } from './xml.js';

export interface Note {
  row: number;
  column: number;
  text: string;
}

const MAX_CHARACTERS = 2000;
const BOX = { columns: 4, charactersPerLine: 42, mostLines: 30 };
/** Shapes are numbered in blocks of this size, and no two sheets may share a block. */
const BLOCK_SIZE = 1024;

export function blocksFor(notes: Note[]): number {
  return Math.floor(notes.length / BLOCK_SIZE) + 1;
}

export function* commentsXml(notes: Note[]): Generator<string> {
  yield `${XML_START}<comments xmlns="${SPREADSHEET_NAMESPACE}"><authors><author>Accession</author></authors><commentList>`;
  for (const { row, column, text } of notes) {
    const run = `<r><rPr><sz val="9"/><rFont val="Tahoma"/></rPr>${textElement(clipped(text, MAX_CHARACTERS))}</r>`;
    yield `<comment ref="${columnLetters(column)}${row}" authorId="0"><text>${run}</text></comment>`;
  }
  yield '</commentList></comments>';
}

/** The boxes in which notes appear. Excel shows no note that lacks one. */
export function* noteBoxesXml(notes: Note[], firstBlock: number): Generator<string> {
  const blocks = Array.from({ length: blocksFor(notes) }, (_, index) => firstBlock + index);
  yield (
    '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">' +
    `<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="${blocks.join(',')}"/></o:shapelayout>` +
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">' +
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
  );
  for (const [index, note] of notes.entries()) {
    yield boxXml(note, firstBlock * BLOCK_SIZE + index + 1);
  }
  yield '</xml>';
}

/** About how many lines a text takes when it is wrapped. */
export function linesOf(text: string, width: number): number {
  return text.split('\n').reduce((sum, line) => sum + Math.ceil((line.length + 1) / width), 0);
}

function boxXml({ row, column, text }: Note, id: number): string {
  const lines = Math.min(linesOf(text, BOX.charactersPerLine) + 1, BOX.mostLines);
  // Beside the cell, or before it at the far edges of a sheet. These count from 0.
  const left = Math.min(column, EXCEL_LIMITS.columns - 1 - BOX.columns);
  const top = Math.min(row - 1, EXCEL_LIMITS.rows - 1 - lines);
  const anchor = [left, 15, top, 2, left + BOX.columns, 15, top + lines, 2].join(', ');
  return (
    `<v:shape id="_x0000_s${id}" type="#_x0000_t202" style="position:absolute;width:240pt;height:${lines * 15}pt;visibility:hidden" fillcolor="#ffffe1" o:insetmode="auto">` +
    '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>' +
    '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"></div></v:textbox>' +
    `<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:Anchor>${anchor}</x:Anchor>` +
    `<x:AutoFill>False</x:AutoFill><x:Row>${row - 1}</x:Row><x:Column>${column - 1}</x:Column></x:ClientData></v:shape>`
  );
}
