// The binary format of Postgres COPY: cheaper than text both to write here and to load there.

export const COPY_HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
export const COPY_TRAILER = Buffer.from([0xff, 0xff]);

const NULL_LENGTH = -1;
const UUID_BYTES = 16;
const HEX_PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];

function hexDigit(code: number): number {
  return (code & 0x0f) + (code > 0x39 ? 9 : 0);
}

function hexByte(text: string, at: number): number {
  return hexDigit(text.charCodeAt(at)) * 16 + hexDigit(text.charCodeAt(at + 1));
}

/** Writes rows with no header or trailer, so that the output of several writers can be joined. */
export class CopyRowWriter {
  private buffer: Buffer;
  private view: DataView;
  private end = 0;
  private textStart = 0;

  constructor(expectedBytes: number) {
    this.buffer = Buffer.allocUnsafeSlow(expectedBytes);
    this.view = new DataView(this.buffer.buffer);
  }

  row(fields: number): this {
    this.reserve(2);
    this.view.setInt16(this.end, fields);
    this.end += 2;
    return this;
  }

  /** Starts an array of one dimension, whose items are then written like fields. */
  array(itemType: number, length: number): this {
    return this.int32(1).int32(0).int32(itemType).int32(length).int32(1);
  }

  integer(value: number): this {
    return this.int32(4).int32(value);
  }

  text(value: string): this {
    this.reserve(4 + value.length * 3);
    const length = this.buffer.write(value, this.end + 4);
    this.textStart = this.int32(length).end;
    this.end += length;
    return this;
  }

  /** The bytes of the text that was just written, which spares encoding it twice. */
  lastText(): Uint8Array {
    return new Uint8Array(this.buffer.buffer, this.textStart, this.end - this.textStart);
  }

  /** Takes the usual text in hex, or 16 characters that each hold one byte. */
  uuid(id: string | null): this {
    if (id === null) return this.int32(NULL_LENGTH);
    this.int32(UUID_BYTES).reserve(UUID_BYTES);
    const { buffer, end } = this;
    if (id.length === UUID_BYTES)
      for (let index = 0; index < UUID_BYTES; index++) buffer[end + index] = id.charCodeAt(index);
    else
      for (let index = 0; index < UUID_BYTES; index++)
        buffer[end + index] = hexByte(id, HEX_PLACES[index]!);
    this.end += UUID_BYTES;
    return this;
  }

  /** Its memory is its own, so it can be handed to another thread. */
  finish(): Uint8Array {
    return this.buffer.subarray(0, this.end);
  }

  private int32(value: number): this {
    this.reserve(4);
    this.view.setInt32(this.end, value);
    this.end += 4;
    return this;
  }

  private reserve(bytes: number): void {
    if (this.end + bytes <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.end + bytes));
    this.buffer.copy(larger, 0, 0, this.end);
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }
}

/** Calls `onField` with each field of the row at `start`, and returns where the row ends. */
function walkRow(rows: Buffer, start: number, onField?: (field: Buffer | null) => void): number {
  let at = start + 2;
  for (let fields = rows.readInt16BE(start); fields > 0; fields--) {
    const length = rows.readInt32BE(at);
    at += 4;
    onField?.(length === NULL_LENGTH ? null : rows.subarray(at, at + length));
    at += Math.max(length, 0);
  }
  return at;
}

/** The rows at the given ascending indexes. */
export function pickCopyRows(rows: Buffer, indexes: number[]): Buffer[] {
  let start = 0;
  let row = 0;
  return indexes.map((index) => {
    for (; row < index; row++) start = walkRow(rows, start);
    return rows.subarray(start, walkRow(rows, start));
  });
}

export function readCopyRow(row: Buffer): (Buffer | null)[] {
  const fields: (Buffer | null)[] = [];
  walkRow(row, 0, (field) => fields.push(field));
  return fields;
}
