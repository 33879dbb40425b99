import { damaged, tooLarge } from '../faults.js';
import { unescapeXml } from './escapes.js';

export interface Attributes {
  /** By its name with no prefix. */
  get(name: string): string | undefined;
}

/** Names come with no prefix. An empty element is opened and closed. */
export interface XmlListener {
  /** `attributes` holds only until it returns. */
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  /** The text of one element may come in several calls. */
  text?(text: string): void;
  /** While this holds, the scanner stops, and `resume` goes on. */
  readonly isFull?: boolean;
}

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, COLON] = [32, 33, 34, 39, 47, 58];
const [LESS, EQUALS, GREATER, QUESTION] = [60, 61, 62, 63];
const UNFINISHED = -1;
const MOST_ATTRIBUTES = 256;
const CDATA = '<![CDATA[';

/**
 * Scans the XML of a workbook. It is several times as fast as a full parser, since it makes no
 * object for a tag and leaves it to the zip's checksum to find damage. It has no DTD or entities.
 */
export class XmlScanner implements Attributes {
  private source = '';
  private retryAt = 0;
  private depth = 0;
  /** Four for each attribute: where its name and its value start and end. */
  private readonly spans = new Int32Array(MOST_ATTRIBUTES * 4);
  private spanCount = 0;

  constructor(
    private readonly listener: XmlListener,
    private readonly longestToken: number,
  ) {}

  push(text: string): void {
    // Unlike +, this gives a flat string, which is quicker to index.
    this.source = this.retryAt > text.length ? this.source + text : [this.source, text].join('');
  }

  /** Scans what was pushed. Returns false if the listener filled up first. */
  resume(isLast: boolean): boolean {
    return (!isLast && this.source.length < this.retryAt) || this.scan();
  }

  end(): void {
    if (this.depth !== 0 || this.source.trim()) throw damaged('its XML stops short');
  }

  get(name: string): string | undefined {
    const { source, spans } = this;
    for (let at = 0; at < this.spanCount; at += 4) {
      const start = spans[at]!;
      if (spans[at + 1]! - start !== name.length) continue;
      const isNamed =
        name.length === 1
          ? source.charCodeAt(start) === name.charCodeAt(0)
          : source.startsWith(name, start);
      if (isNamed) return unescapeXml(source.slice(spans[at + 2], spans[at + 3]));
    }
    return undefined;
  }

  private scan(): boolean {
    const { source, listener } = this;
    let at = 0;
    while (at < source.length) {
      const tag = source.charCodeAt(at) === LESS ? at : source.indexOf('<', at);
      if (tag < 0) break;
      if (tag > at) listener.text?.(unescapeXml(source.slice(at, tag)));
      at = tag;
      const next = tag + 1 < source.length ? this.markup(source, tag) : UNFINISHED;
      if (next === UNFINISHED) break;
      at = next;
      if (!listener.isFull) continue;
      this.source = source.slice(at);
      this.retryAt = 0;
      return false;
    }
    this.source = source.slice(at);
    if (this.source.length > this.longestToken) {
      const message = `It holds a text or a tag past the limit of ${this.longestToken} characters.`;
      throw tooLarge('cell_too_large', message);
    }
    // What is unfinished is scanned again. Waiting until it doubles keeps that linear.
    this.retryAt = Math.min(this.source.length * 2, this.longestToken + 1);
    return true;
  }

  /** Returns where it ends. */
  private markup(source: string, start: number): number {
    const second = source.charCodeAt(start + 1);
    if (second === QUESTION) return past(source, '?>', start);
    if (second !== BANG) return this.tag(source, start, second === SLASH);
    if (source.startsWith('<!--', start)) return past(source, '-->', start + 4);
    if (source.length < start + CDATA.length) return UNFINISHED;
    if (!source.startsWith(CDATA, start))
      throw damaged('its XML declares a document type, which no workbook does');
    const end = past(source, ']]>', start);
    if (end !== UNFINISHED) this.listener.text?.(source.slice(start + CDATA.length, end - 3));
    return end;
  }

  private tag(source: string, start: number, isClosing: boolean): number {
    const { spans, listener } = this;
    const { length } = source;
    let nameStart = start + (isClosing ? 2 : 1);
    let at = nameStart;
    for (; at < length; at++) {
      const code = source.charCodeAt(at);
      if (code <= SPACE || code === GREATER || code === SLASH) break;
      if (code === COLON) nameStart = at + 1;
    }
    const nameEnd = at;

    let count = 0;
    for (let from = at, to = at; at < length; at++) {
      const code = source.charCodeAt(at);
      if (code === GREATER) break;
      if (code === QUOTE || code === APOSTROPHE) {
        if (count === spans.length) throw damaged('a tag has too many attributes');
        spans[count++] = from;
        spans[count++] = to;
        spans[count++] = ++at;
        while (at < length && source.charCodeAt(at) !== code) at++;
        spans[count++] = at;
      } else if (code > SPACE && code !== EQUALS && code !== COLON) {
        if (to !== at) from = at;
        to = at + 1;
      }
    }
    if (at >= length) return UNFINISHED;

    const name = source.slice(nameStart, nameEnd);
    if (!isClosing) {
      this.spanCount = count;
      this.depth++;
      listener.open(name, this);
    }
    if (isClosing || source.charCodeAt(at - 1) === SLASH) {
      this.depth--;
      listener.close?.(name);
    }
    return at + 1;
  }
}

function past(source: string, ending: string, from: number): number {
  const at = source.indexOf(ending, from);
  return at < 0 ? UNFINISHED : at + ending.length;
}
