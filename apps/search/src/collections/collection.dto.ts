import { ApiProperty } from '@nestjs/swagger';
import { DIMENSIONS } from '#biobank';
import type { CollectionSummary, MaterialDetail, SampleSet } from '#biobank';
import { NumberField, PageQuery, TextField, TextListField } from '#platform';

export const FACETS = ['disease', 'organisation', ...DIMENSIONS] as const;
export type Facet = (typeof FACETS)[number];

const REPEATABLE = { optional: true, description: 'Repeat it to match any of several values.' };

export class CollectionsQuery extends PageQuery {
  @NumberField({ optional: true, max: 100, description: 'Items per page.' })
  override limit: number = 20;
  @TextField({
    optional: true,
    min: 0,
    max: 200,
    description: 'Words to find in the name, disease or organisation.',
  })
  q?: string;
  @TextListField({ optional: true, description: 'A code, or its text.' }) disease?: string[];
  @TextListField({ optional: true, description: 'An integer id, a `project_id` or a name.' })
  organisation?: string[];
  @TextListField(REPEATABLE) material_type?: string[];
  @TextListField(REPEATABLE) sex?: string[];
  @TextListField(REPEATABLE) age_range?: string[];
  @TextListField(REPEATABLE) storage_temperature?: string[];
  @TextListField(REPEATABLE) preservation_type?: string[];
}

const MERGED = {
  type: String,
  nullable: true,
  description: 'Null where values were merged to reach enough donors.',
};

class MaterialView implements MaterialDetail {
  @ApiProperty() material_type!: string;
  @ApiProperty(MERGED) storage_temperature!: string | null;
  @ApiProperty({ type: [String] }) preservation_types!: string[];
  @ApiProperty({ example: '26 - 50%' }) share!: string;
}

class SampleSetView implements SampleSet {
  @ApiProperty(MERGED) sex!: string | null;
  @ApiProperty(MERGED) age_range!: string | null;
  @ApiProperty({ example: '11 - 100' }) donors!: string;
  @ApiProperty({ type: [MaterialView] }) materials!: MaterialView[];
}

class DiseaseView {
  @ApiProperty({ type: String, nullable: true }) code!: string | null;
  @ApiProperty() label!: string;
}

class OrganisationView {
  @ApiProperty() id!: number;
  @ApiProperty() project_id!: string;
  @ApiProperty() name!: string;
}

export class CollectionView implements CollectionSummary {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() title!: string;
  @ApiProperty({ type: String, nullable: true }) name!: string | null;
  @ApiProperty() disease!: DiseaseView;
  @ApiProperty() organisation!: OrganisationView;
  @ApiProperty({ example: '101 - 500', description: 'Distinct donors, as a band.' })
  donors!: string;
  @ApiProperty({ type: [MaterialView] }) materials!: MaterialView[];
  @ApiProperty({ type: [SampleSetView] }) sample_sets!: SampleSetView[];
}

export interface FacetValue {
  value: string;
  label: string;
  /** Collections, never donors. */
  count: number;
}

export class CollectionsPage {
  @ApiProperty() total!: number;
  @ApiProperty({ type: [CollectionView] }) items!: CollectionView[];
  @ApiProperty({ type: String, nullable: true }) next!: string | null;
  @ApiProperty({
    type: Object,
    description:
      'For each filter, a list of `{value, label, count}` under all the other filters. A count is of collections.',
  })
  facets!: Record<Facet, FacetValue[]>;
}

export class OwnCollection {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ type: String, nullable: true }) name!: string | null;
  @ApiProperty() disease!: DiseaseView;
  @ApiProperty() donors!: number;
  @ApiProperty() samples!: number;
  @ApiProperty({ description: 'False while it has too few donors.' }) published!: boolean;
}

export class OwnCollectionsPage {
  @ApiProperty({ description: 'The commit that the counts reflect.' }) commit!: number;
  @ApiProperty() total!: number;
  @ApiProperty({ type: [OwnCollection] }) items!: OwnCollection[];
  @ApiProperty({ type: String, nullable: true }) next!: string | null;
}
