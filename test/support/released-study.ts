import { bamFile } from './bam.js';
import { ok } from './client.js';
import { fileEntity, fileParents, putFile } from './data-files.js';
import { GdcTenant, entity } from './gdc.js';

/** A study that has used every step to release: subjects, a pair, a BAM and its successor. */
export async function releasedStudy(admin, name = 'T') {
  const study = await GdcTenant.create(admin, { role: 'steward' });
  const patient = `${name}-case`;
  await ok(admin.post(`${study.path}/subjects`, { ids: [patient] }));
  await ok(admin.send('PATCH', `${study.path}/life`, { releasable: true }));
  const [, sample, ...below] = fileParents(study, `${name}N`);
  await study.write(
    ...fileParents(study, name),
    {
      ...sample,
      cases: { submitter_id: patient },
      sample_type: 'Blood Derived Normal',
      tissue_type: 'Normal',
    },
    ...below,
    entity('demographic', `${name}-who`, { cases: patient }, { gender: 'male' }),
    entity(
      'diagnosis',
      `${name}-what`,
      { cases: patient },
      { primary_diagnosis: 'Synthetic tumour', age_at_diagnosis: 20_000 },
    ),
  );
  const send = async (group, ...others) => {
    const bytes = bamFile([group, ...others]);
    const kind = {
      type: 'submitted_aligned_reads',
      data_type: 'Aligned Reads',
      data_format: 'BAM',
    };
    const [id] = await study.write(
      fileEntity(group, bytes, { ...kind, file_name: `${group}.bam` }),
    );
    await ok(putFile(study, id, bytes));
  };
  await send(name);
  await send(`${name}N`);
  await ok(study.post(`${study.path}/releases`, {}));
  await send(name, 'another');
  return study;
}
