import { Controller, Get, Param } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { BIOBANK } from '#biobank';
import { Refusal, notFound } from '#contracts';
import { didYouMean } from '#dictionary';
import type { Code, Dictionary } from '#dictionary';
import { Public, SerialPipe, StagingPeer } from '#platform';
import { REFERENCE_LISTS, codesLinkedTo, codesOf } from './reference-lists.js';

const NAMES = Object.keys(REFERENCE_LISTS);

@ApiTags('Directory API')
@Controller('api')
export class ReferenceController {
  constructor(private readonly staging: StagingPeer) {}

  @Get(':list')
  @Public()
  @ApiOperation({ summary: 'Read a list of valid values' })
  @ApiParam({ name: 'list', enum: NAMES })
  @ApiOkResponse({ type: [Object] })
  async list(@Param('list') wanted: string): Promise<object[]> {
    const name = NAMES.find((each) => each.toLowerCase() === wanted.toLowerCase());
    if (!name)
      throw new Refusal(
        'not_found',
        'not_found',
        `There is no list ${JSON.stringify(wanted)}.${didYouMean(wanted, NAMES)}`,
      );
    return REFERENCE_LISTS[name]!(await this.newestDictionary());
  }

  @Get('StorageTemperature/:id/preservationtype')
  @Public()
  @ApiOperation({ summary: 'Read the ids of the preservation types that go with a temperature' })
  @ApiOkResponse({ type: [Number] })
  async preservationTypes(@Param('id', SerialPipe) id: number): Promise<number[]> {
    const codes = await this.linkedTo(
      'storage_temperature',
      id,
      'preservation_type',
      'storage_temperatures',
    );
    return codes.map((code) => code.id);
  }

  @Get('MaterialType/:id/extractionprocedure')
  @Public()
  @ApiOperation({ summary: 'Read the extraction procedures that go with a material' })
  @ApiOkResponse({ type: [Object] })
  async extractionProcedures(@Param('id', SerialPipe) id: number): Promise<object[]> {
    const codes = await this.linkedTo(
      'material_type',
      id,
      'extraction_procedure',
      'material_types',
    );
    return codes.map(({ value, label }) => ({ Id: value, Value: label ?? value }));
  }

  private async linkedTo(
    ownerList: string,
    id: number,
    list: string,
    attribute: string,
  ): Promise<Code[]> {
    const dictionary = await this.newestDictionary();
    const owner = codesOf(dictionary, ownerList).find((code) => code.id === id);
    if (!owner) throw notFound(`${ownerList.replace('_', ' ')} ${id}`);
    return codesLinkedTo(dictionary, list, attribute, owner);
  }

  private async newestDictionary(): Promise<Dictionary> {
    return this.staging.dictionary((await this.staging.newestDictionary(BIOBANK)).hash);
  }
}
