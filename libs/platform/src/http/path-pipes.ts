import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { notFound } from '#contracts';
import { isUuid } from '#formats';
import { MAX_INT32 } from '../input/fields.js';

// An id in a path that has the wrong form names nothing, so it is a 404.

export { UUID } from '#formats';

export class SerialPipe implements PipeTransform<string, number> {
  transform(text: string, { data }: ArgumentMetadata): number {
    if (/^\d{1,10}$/.test(text) && Number(text) <= MAX_INT32) return Number(text);
    throw notFound(`${data} ${JSON.stringify(text)}`);
  }
}

export class UuidPipe implements PipeTransform<string, string> {
  transform(text: string, { data }: ArgumentMetadata): string {
    if (isUuid(text)) return text;
    throw notFound(`${data} ${JSON.stringify(text)}`);
  }
}
