import type { Feature } from '#platform';
import { BlobChecker } from './blob-checker.js';
import { Blobs } from './blobs.js';
import { FileLedger } from './file-ledger.js';
import { FileListController } from './file-list.controller.js';
import { FileList } from './file-list.js';
import { FileSweep } from './file-sweep.js';
import { FilesController } from './files.controller.js';
import { MultipartUploads } from './multipart-uploads.js';
import { PartWriter } from './part-writer.js';
import { SimpleUploads } from './simple-uploads.js';
import { UploadManifestsController } from './upload-manifests.controller.js';
import { UploadManifests } from './upload-manifests.js';

export const dataFiles: Feature = {
  controllers: [FilesController, FileListController, UploadManifestsController],
  providers: [
    Blobs,
    BlobChecker,
    FileLedger,
    FileList,
    FileSweep,
    MultipartUploads,
    PartWriter,
    SimpleUploads,
    UploadManifests,
  ],
};
