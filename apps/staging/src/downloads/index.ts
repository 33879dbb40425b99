import type { Feature } from '#platform';
import { DataReplies } from './data-replies.js';
import { DownloadCalls } from './download-calls.js';
import { DownloadsController } from './downloads.controller.js';
import { DownloadsService } from './downloads.service.js';
import { DrsController } from './drs/drs.controller.js';
import { DrsService } from './drs/drs.service.js';
import { FileFinder } from './file-finder.js';
import { FileVersions } from './file-versions.js';
import { SignedLinks } from './signed-links.js';
import { StreamedReplies } from './streamed-replies.js';

export const downloads: Feature = {
  controllers: [DownloadsController, DrsController],
  providers: [
    FileFinder,
    DownloadsService,
    FileVersions,
    SignedLinks,
    DownloadCalls,
    StreamedReplies,
    DataReplies,
    DrsService,
  ],
};
