import type { Feature } from '#platform';
import { UploadsController } from '../api/v1/uploads.controller.js';
import { ReadingProgress } from './reading-progress.js';
import { ReadingQueue } from './reading-queue.js';
import { UploadAdmission } from './upload-admission.js';
import { UploadReader } from './upload-reader.js';
import { UploadReceiver } from './upload-receiver.js';
import { UploadStatuses } from './upload-status.js';
import { UploadSweep } from './upload-sweep.js';
import { UploadedFiles } from './uploaded-files.js';

export const uploads: Feature = {
  controllers: [UploadsController],
  providers: [
    UploadAdmission,
    UploadReceiver,
    ReadingQueue,
    ReadingProgress,
    UploadReader,
    UploadStatuses,
    UploadedFiles,
    UploadSweep,
  ],
};
