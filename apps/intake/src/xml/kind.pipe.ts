import { Injectable } from '@nestjs/common';
import type { PipeTransform } from '@nestjs/common';
import { notFound } from '#contracts';
import { BCR_KINDS } from '#gdc';
import type { BcrKind } from '#gdc';

@Injectable()
export class KindPipe implements PipeTransform<string, BcrKind> {
  transform(given: string): BcrKind {
    const kind = BCR_KINDS.find((each) => each === given);
    if (!kind) throw notFound(`such kind of XML. The kinds are ${BCR_KINDS.join(' and ')}`);
    return kind;
  }
}
