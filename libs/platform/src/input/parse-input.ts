import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import type { ValidationError } from 'class-validator';
import { invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { isJsonObject } from '#formats';

/** Builds a checked instance of `type`, or refuses with every fault at once. */
export function parseInput<Input extends object>(
  type: new () => Input,
  plain: unknown,
  unknownFields: 'refuse' | 'ignore' = 'refuse',
): Input {
  if (!isJsonObject(plain)) {
    throw invalidInput('invalid_request', [{ at: 'body', message: 'It must be a JSON object.' }]);
  }
  if (JSON.stringify(plain).includes('"constructor":')) {
    // class-transformer would try to call it.
    throw invalidInput('invalid_request', [
      { at: 'constructor', message: 'There is no such field.' },
    ]);
  }
  const input = plainToInstance(type, { ...plain });
  const errors = validateSync(input, {
    whitelist: true,
    forbidNonWhitelisted: unknownFields === 'refuse',
    stopAtFirstError: true,
  });
  if (errors.length > 0) throw invalidInput('invalid_request', faultsOf(errors, ''));
  return input;
}

function faultsOf(errors: ValidationError[], parent: string): InputFault[] {
  return errors.flatMap(({ property, value, constraints = {}, children = [] }) => {
    const at = parent + property;
    const own = Object.values(constraints).map((message) => ({
      at,
      message: value === undefined ? `${property} is required.` : `${message}.`,
    }));
    return [...own, ...faultsOf(children, `${at}.`)];
  });
}

export class InputPipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data: singleField }: ArgumentMetadata): unknown {
    const isDto = (type === 'body' || type === 'query') && metatype && !singleField;
    return isDto ? parseInput(metatype as new () => object, value) : value;
  }
}
