import type { Entity, Field, Relation } from '../../../engine/model.js';
import { geneView, observationView, ssmView, transcriptsOfGenes } from './variants.js';
import { column, copies, derivedId, extended, joined, listOfCopies, view } from './view.js';
import type { Pairs } from './view.js';

/** Genes, variants and their occurrences, derived from some mutation records and from no others. */
export class Mutations {
  private readonly bareGenes: Entity;
  private readonly bareSsms: Entity;

  /** `rows` comes from `mutationRows`. */
  constructor(
    private readonly rows: string,
    geneTable: string,
  ) {
    this.bareGenes = geneView(rows, geneTable);
    this.bareSsms = ssmView(rows, this.bareGenes);
  }

  genes(cases: Entity): Entity {
    return extended(this.bareGenes, () => {
      const mutated = copies(cases, this.pairs('g_gene', 'g_case'), () => ({
        ssm: this.ssmsOfCase('hash(g_gene, g_case)'),
      }));
      return {
        case: joined(mutated, 'g_node', 'g_owner', true),
        transcripts: transcriptsOfGenes(this.rows),
      };
    });
  }

  ssms(cases: Entity): Entity {
    return extended(this.bareSsms, () => ({
      occurrence: joined(this.occurrenceView('occurrence', cases), 'g_node', 'g_ssm', true),
    }));
  }

  occurrences(cases: Entity): Entity {
    return extended(this.occurrenceView('ssm_occurrence', cases), () => ({
      ssm: joined(this.bareSsms, 'g_ssm', 'key'),
    }));
  }

  /** From a case to its mutated genes, each with only that case's variants. */
  genesOfCase(): Relation {
    const genes = copies(this.bareGenes, this.pairs('g_case', 'g_gene'), () => ({
      ssm: this.ssmsOfCase('hash(g_case, g_gene)'),
    }));
    return joined(genes, 'g_node', 'g_owner', true);
  }

  /** A case's `available_variation_data`. */
  variationData(): Field {
    const sql = (row: string): string =>
      `(SELECT ['ssm'] FROM (SELECT DISTINCT g_case FROM ${this.rows}) g_v WHERE g_v.g_case = ${row}.g_node)`;
    return { kind: 'text', many: true, sql };
  }

  private pairs(near: string, far: string): Pairs {
    return `(SELECT * FROM (SELECT DISTINCT ${near} AS near, ${far} AS far FROM ${this.rows})
      WHERE near IS NOT NULL AND far IS NOT NULL)`;
  }

  private observations(near: string): Relation {
    return listOfCopies(observationView(this.rows), this.pairs(near, 'key'));
  }

  private ssmsOfCase(near: string): Relation {
    const copy = 'hash(g_case, g_ssm)';
    const ssms = copies(this.bareSsms, this.pairs('g_case', 'g_ssm'), () => ({
      observation: this.observations(copy),
    }));
    return listOfCopies(ssms, this.pairs(near, copy));
  }

  private occurrenceView(name: string, cases: Entity): Entity {
    const key = 'hash(g_ssm, g_case)';
    const rows = `(SELECT ${key} AS key, g_ssm, ${derivedId('ssm_id', 'case_id')} AS id
      FROM (SELECT DISTINCT g_ssm, g_case, ssm_id, case_id FROM ${this.rows}))`;
    return view(
      name,
      rows,
      [
        ['id', column('id')],
        [`${name}_id`, column('id')],
      ],
      () => {
        const mutated = copies(cases, this.pairs('g_ssm', 'g_case'), () => ({
          observation: this.observations(key),
        }));
        return { case: joined(mutated, 'key', 'key') };
      },
    );
  }
}
