import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import { parseFilter } from '#filters';
import type { Filter } from '#filters';
import { isJsonObject } from '#formats';
import { Bodies, parseInput } from '#platform';
import { SearchSettings } from '../../search-settings.js';

/** Reads bodies that hold a filter or a list of values, either of which can be long. */
@Injectable()
export class SetBodies {
  constructor(
    private readonly bodies: Bodies,
    private readonly settings: SearchSettings,
  ) {}

  /** The keys in `raw` come back unchecked, since class-transformer would copy all that they hold. */
  read<Input extends object>(
    request: FastifyRequest,
    type: new () => Input,
    raw: (keyof Input & string)[],
    unknownFields?: 'ignore',
  ): Promise<Input> {
    return this.bodies.large(request, (bytes) => {
      const body = bytes.length > 0 ? this.bodies.parseJson(bytes) : {};
      if (!isJsonObject(body)) return Promise.resolve(parseInput(type, body));
      const isRaw = ([key]: [string, unknown]): boolean => (raw as string[]).includes(key);
      const entries = Object.entries(body);
      const input = parseInput(
        type,
        Object.fromEntries(entries.filter((each) => !isRaw(each))),
        unknownFields,
      );
      return Promise.resolve(Object.assign(input, Object.fromEntries(entries.filter(isRaw))));
    });
  }

  filter(given: unknown, at = 'filter'): Filter | undefined {
    return parseFilter(given, this.settings.filterLimits, at);
  }

  values(given: unknown): (string | number | boolean)[] {
    const limit = this.settings.maxFilterValues;
    const refuse = (at: string, message: string): Error =>
      invalidInput('invalid_request', [{ at, message }]);
    if (!Array.isArray(given)) throw refuse('values', 'It must be a list.');
    if (given.length > limit) throw refuse('values', `It holds more than the limit of ${limit}.`);
    const odd = given.findIndex((each) => !['string', 'number', 'boolean'].includes(typeof each));
    if (odd >= 0) throw refuse(`values.${odd}`, 'It must be text, a number or a boolean.');
    return given as (string | number | boolean)[];
  }
}
