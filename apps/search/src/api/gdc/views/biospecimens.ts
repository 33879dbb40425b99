import type { Entity, Relation } from '../../../engine/model.js';
import { literal } from '../../../engine/sql.js';
import type { Graph } from './graph.js';
import {
  NO_PAIRS,
  chained,
  copies,
  derivedId,
  extended,
  list,
  listOfCopies,
  one,
  reversed,
  united,
  valueOf,
  view,
} from './view.js';
import type { Pairs } from './view.js';

function placeholderKey(level: string, sample: string): string {
  return `hash(${literal(`no ${level}`)}, ${sample})`;
}

/**
 * Samples, portions, analytes and aliquots, always in that order. Where a record is linked
 * straight to its sample, a placeholder stands for each level between them.
 */
export class Biospecimens {
  private readonly views: Record<'sample' | 'portion' | 'analyte' | 'aliquot', Entity>;
  /** From each level to the one above it, placeholders included. */
  private readonly up: Record<'portion' | 'analyte' | 'aliquot' | 'slide', Pairs>;

  constructor(private readonly graph: Graph) {
    const aliquots = this.skipping('aliquot', 'analyte');
    const analytes = this.skipping('analyte', 'portion');
    const slides = this.skipping('slide', 'portion');
    const any = united([aliquots, analytes, slides]);
    const pairs = (of: Pairs, near: string, far: string): Pairs =>
      of === NO_PAIRS ? of : `(SELECT DISTINCT ${near} AS near, ${far} AS far FROM ${of} g_k)`;
    const noPortion = placeholderKey('portion', 'g_k.far');
    const noAnalyte = placeholderKey('analyte', 'g_k.far');
    const up = (this.up = {
      portion: united([graph.links('portion', 'sample'), pairs(any, noPortion, 'g_k.far')]),
      analyte: united([
        graph.links('analyte', 'portion'),
        pairs(analytes, 'g_k.near', noPortion),
        pairs(aliquots, noAnalyte, noPortion),
      ]),
      aliquot: united([graph.links('aliquot', 'analyte'), pairs(aliquots, 'g_k.near', noAnalyte)]),
      slide: united([graph.links('slide', 'portion'), pairs(slides, 'g_k.near', noPortion)]),
    });

    const center = (type: string): Relation =>
      one(graph.node('center'), graph.links(type, 'center'));
    const aliquot = graph.node('aliquot', () => ({ center: center('aliquot') }));
    const analyte = extended(this.withPlaceholders('analyte', aliquots), () => ({
      aliquots: list(aliquot, reversed(up.aliquot)),
    }));
    const portion = extended(this.withPlaceholders('portion', any), () => ({
      analytes: list(analyte, reversed(up.analyte)),
      slides: list(graph.node('slide'), reversed(up.slide)),
      center: center('portion'),
    }));
    const sample = graph.node('sample', () => ({ portions: list(portion, reversed(up.portion)) }));
    this.views = { sample, portion, analyte, aliquot };
  }

  /** From a case to all its samples. */
  samples(): Relation {
    return list(this.views.sample, reversed(this.graph.ancestors('sample', 'case')));
  }

  /** From a file's copy of a case to only those biospecimens that the file comes from. */
  samplesOfFiles(fileTypes: string[]): Relation {
    const { graph, up, views } = this;
    const above = (type: string): Pairs => graph.typedAncestors(fileTypes, type);
    const aliquots = above('aliquot');
    const analytes = united([above('analyte'), chained(aliquots, up.aliquot)]);
    const portions = united([
      above('portion'),
      chained(analytes, up.analyte),
      chained(above('slide'), up.slide),
    ]);
    const level = (
      base: Entity,
      ofFiles: Pairs,
      parents: Pairs,
      below: Record<string, Relation>,
    ): Relation =>
      listOfCopies(
        copies(base, ofFiles, () => below),
        `(SELECT hash(g_f.near, g_u.far) AS near, hash(g_f.near, g_f.far) AS far
          FROM ${ofFiles} g_f JOIN ${parents} g_u ON g_u.near = g_f.far)`,
      );
    return level(views.sample, above('sample'), graph.ancestors('sample', 'case'), {
      portions: level(views.portion, portions, up.portion, {
        analytes: level(views.analyte, analytes, up.analyte, {
          aliquots: level(views.aliquot, aliquots, up.aliquot, {}),
        }),
      }),
    });
  }

  /** From the records that have no parent of the usual type to their samples. */
  private skipping(type: string, usual: string): Pairs {
    const direct = this.graph.links(type, 'sample');
    if (direct === NO_PAIRS) return direct;
    return `(SELECT g_d.near, g_d.far FROM ${direct} g_d
      ANTI JOIN ${this.graph.links(type, usual)} g_u ON g_u.near = g_d.near)`;
  }

  private withPlaceholders(level: string, skipping: Pairs): Entity {
    const real = this.graph.node(level);
    if (skipping === NO_PAIRS) return real;
    const samples = this.graph.entity('sample');
    const key = placeholderKey(level, 'g_s.key');
    const rows = `(SELECT * FROM ${real.rows} UNION ALL BY NAME
      SELECT ${key} AS key, ${key} AS g_node,
        ${derivedId(literal(level), valueOf(samples, 'id', 'g_s'))} AS g_placeholder
      FROM ${samples.rows} g_s SEMI JOIN ${skipping} g_k ON g_k.far = g_s.key)`;
    const sql = (row: string): string =>
      `coalesce(${row}.g_placeholder, ${valueOf(real, 'id', row)})`;
    const id = { kind: 'text', many: false, sql } as const;
    return view(level, rows, [...real.fields, ['id', id], [`${level}_id`, id]]);
  }
}
