import type { LabelReference } from '#contracts';
import { fold } from '#dictionary';
import type { Alias, Code, CodeIndex, Property } from '#dictionary';
import { asCell, datasetReader } from './dataset/value-reader.js';
import type { DatasetReader } from './dataset/value-reader.js';
import { checkExactValue } from './exact-values.js';
import { readCode } from './read-code.js';
import { BadValue, SCALAR_READERS } from './value-readers.js';
import type { CheckContext, Scalar, ScalarType } from './value-readers.js';

/** What one given value turned out to be. */
export interface Reading {
  given: unknown;
  /** In stored form. Undefined when the value is bad, or is an alias. */
  value: Scalar | Scalar[] | undefined;
  /** Kept by `writeJson`. */
  json: string;
  code: Code | undefined;
  bad: BadValue | undefined;
  alias: Alias | undefined;
}

/** A record's readings, in the order of the dictionary's properties. */
export type Readings = (Reading | undefined)[];

const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff]/;

/** Reads the values of one property. Codes, dates and numbers repeat, so each is read only once. */
export class FieldReader {
  readonly title: string;
  private readonly jsonPrefix: string;
  private readonly readForDataset: DatasetReader | undefined;
  private readonly known = new Map<unknown, Reading | undefined>();

  constructor(
    readonly name: string,
    readonly property: Property,
    readonly codes: CodeIndex | undefined,
    private readonly aliases: Alias[],
    private readonly context: CheckContext,
  ) {
    this.title = property.title ?? name;
    this.jsonPrefix = ['"', name, '":'].join('');
    if (context.dataset) this.readForDataset = datasetReader(property, codes, context.suggester);
  }

  /** Undefined for a value that is absent, null or blank. */
  read(given: unknown): Reading | undefined {
    if (given === undefined) return undefined;
    if (this.context.exact) return this.readExactly(given);
    if (given === null) return undefined;
    if (this.readForDataset) return readingOf(given, this.readForDataset(given));
    if (this.property.type === 'string' || typeof given === 'object') return this.readAnew(given);
    let reading = this.known.get(given);
    if (!reading) this.known.set(given, (reading = this.readAnew(given)));
    return reading;
  }

  /** Reads what an alias stands for, which is never an alias itself. */
  readExpansion(value: string): Reading {
    return this.reading(value, this.parse(value, 'value'));
  }

  /** Adds the value's part of the stored record, `"name":value`, to `pieces`. */
  writeJson(reading: Reading, pieces: string[]): void {
    const { value } = reading;
    if (this.property.type === 'string' && typeof value === 'string' && !NEEDS_ESCAPE.test(value)) {
      pieces.push(this.jsonPrefix, '"', value, '"');
    } else {
      pieces.push(this.jsonPrefix, (reading.json ||= JSON.stringify(value)));
    }
  }

  private readExactly(given: unknown): Reading {
    const bad = checkExactValue(given, this.property, this.context);
    const value = bad ? undefined : (given as Scalar);
    return { given, value, json: '', code: undefined, bad, alias: undefined };
  }

  private readAnew(given: unknown): Reading | undefined {
    const isObject = typeof given === 'object';
    const plain = isObject && this.codes ? (given as Partial<LabelReference>).label : given;
    if (plain === undefined || typeof plain === 'object') {
      return this.reading(given, new BadValue('invalid_type', 'is not a single value.'));
    }
    const text = (typeof plain === 'string' ? plain : JSON.stringify(plain)).trim();
    if (text === '') return undefined;
    const alias =
      this.aliases.length > 0
        ? this.aliases.find(({ value }) => fold(value) === fold(text))
        : undefined;
    if (alias) return { given, value: undefined, json: '', code: undefined, bad: undefined, alias };
    return this.reading(given, this.parse(text, isObject ? 'label' : 'value'));
  }

  private parse(text: string, by: 'value' | 'label'): Scalar | Code | BadValue {
    const { property, context } = this;
    return property.type === 'code'
      ? readCode(text, by, this.codes!, context.suggester)
      : SCALAR_READERS[property.type as ScalarType](text, property, context);
  }

  private reading(given: unknown, result: Scalar | Code | BadValue): Reading {
    if (result instanceof BadValue)
      return { given, value: undefined, json: '', code: undefined, bad: result, alias: undefined };
    const code = typeof result === 'object' ? result : undefined;
    const value = code ? code.value : (result as Scalar);
    return {
      given,
      value,
      json: '',
      code,
      bad: undefined,
      alias: undefined,
    };
  }
}

/** A dataset's readings are not kept: its tables can be thousands of columns of numbers that never repeat. */
function readingOf(given: unknown, result: ReturnType<DatasetReader>): Reading | undefined {
  if (result === undefined) return undefined;
  return result instanceof BadValue
    ? {
        given: result.code === 'invalid_type' ? given : asCell(given),
        value: undefined,
        json: '',
        code: undefined,
        bad: result,
        alias: undefined,
      }
    : { given, value: result, json: '', code: undefined, bad: undefined, alias: undefined };
}
