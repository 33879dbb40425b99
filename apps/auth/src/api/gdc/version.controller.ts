import { existsSync, readFileSync } from 'node:fs';
import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { Public, StagingPeer } from '#platform';
import { GDC_TAG } from './gdc.dto.js';

class DictionaryVersion {
  @ApiProperty() name!: string;
  @ApiProperty() version!: string;
  @ApiProperty({ description: 'Its content hash.' }) commit!: string;
}

class SiteVersion {
  @ApiProperty() version!: string;
  @ApiProperty({ description: 'Empty: a build does not record its commit.' }) commit!: string;
  @ApiProperty() dictionary!: DictionaryVersion;
}

/** Built files lie one folder deeper than their sources. */
function packageVersion(folder: URL): string {
  const file = new URL('package.json', folder);
  if (!existsSync(file)) return packageVersion(new URL('..', folder));
  return (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version;
}

@ApiTags(GDC_TAG)
@Controller()
export class VersionController {
  private readonly version = packageVersion(new URL('.', import.meta.url));

  constructor(private readonly staging: StagingPeer) {}

  @Get(['_version', 'api/_version'])
  @Public()
  @ApiOperation({ summary: 'Read the versions of Accession and of its default dictionary' })
  @ApiOkResponse({ type: SiteVersion })
  async read(): Promise<SiteVersion> {
    const { name, version, hash } = await this.staging.defaultDictionary();
    return { version: this.version, commit: '', dictionary: { name, version, commit: hash } };
  }
}
