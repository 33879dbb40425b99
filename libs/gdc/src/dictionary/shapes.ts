import { z } from 'zod';

export type JsonMap = Record<string, unknown>;

export const text = z.string('It must be text');
export const flag = z.boolean('It must be true or false');
export const list = z.array(z.unknown(), 'It must be a list');
export const names = z.array(text, 'It must be a list of names');

/** These become names in GraphQL. */
export const name = z
  .string('It must be a name')
  .regex(
    /^[A-Za-z]\w{0,99}$/,
    'A name has up to 100 letters, digits and _, and starts with a letter',
  )
  .refine((candidate) => !(candidate in Object.prototype), 'This name is reserved');

export const scalar = z.union(
  [text.regex(/^[^\0\p{Cs}]*$/u, 'It holds an unusable character'), z.number(), flag],
  'It must be text, a number, true or false',
);
export type Scalar = z.infer<typeof scalar>;

/** Leaves out what says nothing, which keeps the compiled form small. */
export function withoutBlanks<Value extends object>(value: Value): Value {
  const says = (each: unknown): boolean =>
    Array.isArray(each) ? each.length > 0 : each !== undefined && each !== false;
  return Object.fromEntries(Object.entries(value).filter(([, each]) => says(each))) as Value;
}
