import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import { RESERVED_CODINGS, readRelease, reservedCoding } from '#loader';
import type { ReservedCoding } from '#loader';
import { Actions, Database } from '#platform';
import type { Actor } from '#platform';
import type { CodingView } from './dataset.dto.js';

type Stored = Pick<CodingView, 'name' | 'codes' | 'categories' | 'imported_at'>;

const SUMMARY = 'name, codes, categories, imported_at';

/** The official ICD tables. A dataset takes a copy when it is compiled, so an import changes none. */
@Injectable()
export class ReservedCodings {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
  ) {}

  async list(): Promise<CodingView[]> {
    const stored = await this.database.acrossProjects((tx) =>
      tx.rows<Stored>(`SELECT ${SUMMARY} FROM reserved_codings`),
    );
    return RESERVED_CODINGS.map((coding) =>
      codingView(
        coding,
        stored.find(({ name }) => name === coding.name),
      ),
    );
  }

  /** The code list, as JSON. */
  async content(name: string): Promise<string> {
    const [stored] = await this.database.acrossProjects((tx) =>
      tx.rows<{ content: string }>('SELECT content FROM reserved_codings WHERE name = $1', [
        codingNamed(name).name,
      ]),
    );
    if (!stored) throw notFound(`imported table for ${name}`);
    return stored.content;
  }

  async import(actor: Actor, coding: ReservedCoding, file: Buffer): Promise<CodingView> {
    const { list, codes, categories } = await readRelease(file, coding);
    const { name } = coding;
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        async () => {
          const [stored] = await tx.rows<Stored>(
            `INSERT INTO reserved_codings (name, content, codes, categories, imported_at)
             VALUES ($1, $2, $3, $4, now())
             ON CONFLICT (name) DO UPDATE
               SET content = $2, codes = $3, categories = $4, imported_at = now()
             RETURNING ${SUMMARY}`,
            [name, JSON.stringify(list), codes, categories],
          );
          return codingView(coding, stored);
        },
        () => ({ action: 'coding.imported', details: { name, codes, categories } }),
      ),
    );
  }
}

export function codingNamed(name: string): ReservedCoding {
  const coding = reservedCoding(name);
  if (coding) return coding;
  const names = RESERVED_CODINGS.map((each) => each.name).join(', ');
  const message = `There is no reserved coding ${JSON.stringify(name)}. They are ${names}.`;
  throw new Refusal('not_found', 'unknown_coding', message);
}

function codingView({ name, title, file }: ReservedCoding, stored?: Stored): CodingView {
  return { name, title, file, codes: 0, categories: 0, imported_at: null, ...stored };
}
