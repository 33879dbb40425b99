import { setTimeout } from 'node:timers/promises';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { ask, biospecimenTree, listed, readsOf, refusal } from '../support/graphql.js';

let lab: GdcTenant, between: string;
const id: Record<string, string> = {};
const ODD = `50%_'"\\ É`;

const diagnosis = (name, of, more) =>
  entity('diagnosis', name, { cases: of }, { primary_diagnosis: 'Adenocarcinoma, NOS', ...more });
const sample = (name, parents, more = {}) =>
  entity('sample', name, parents, { sample_type: 'Recurrent Tumor', ...more });

async function write(...entities) {
  const ids = await lab.write(...entities);
  entities.forEach(({ submitter_id }, index) => (id[submitter_id] = ids[index]));
}

beforeAll(async () => {
  lab = await GdcTenant.create(await sharedAdmin());
  await write(
    ...biospecimenTree(lab, 'A'),
    ...biospecimenTree(lab, 'B'),
    ...readsOf('A-A', 'A-F', { file_size: 5_000_000_000 }),
    lab.aCase('C'),
    entity('demographic', 'A-M', { cases: 'A' }, { gender: 'female' }),
    entity('demographic', 'C-M', { cases: 'C' }, { gender: 'male' }),
    diagnosis('D9', 'A', { age_at_diagnosis: 9, sites_of_involvement: ['Bone', 'Bone marrow'] }),
    diagnosis('D10', 'A', { age_at_diagnosis: 10, sites_of_involvement: ['Bone'] }),
    diagnosis('D100', 'B', { age_at_diagnosis: 100 }),
    diagnosis('D', 'B', {}),
    sample('A-T', { cases: 'A', parent_samples: 'A-S' }, { is_ffpe: true, current_weight: 0.5 }),
    entity('aliquot', 'A-T-A', { samples: 'A-T' }),
  );
  await setTimeout(5);
  between = new Date().toJSON();
  await setTimeout(5);
  await write(
    lab.aCase('Late', { primary_site: 'Breast' }),
    lab.aCase('C', { primary_site: 'Kidney' }),
  );
  await write(
    sample('Gone', { cases: 'C' }),
    sample('C-S', { cases: 'C' }, { pathology_report_uuid: ODD }),
  );
  await ok(lab.remove([id.Gone!]));
});

const fill = (text) =>
  text
    .replace(/<(.+?)>/g, (_, name) => id[name])
    .replace('NOW', between)
    .replace('CODE', lab.code)
    .replace('PROJECT', lab.projectId.toLowerCase());

const CASES = 'A B C Late';

test.each([
  ['case', 'id: "<B>"', 'B'],
  ['case', 'id: "<A-S>"', ''],
  ['case', 'id: "not an id"', ''],
  ['case', 'ids: ["<A>", "<C>", "x", null]', 'A C'],
  ['case', 'ids: []', ''],
  ['case', 'id: "<A>", ids: ["<B>"]', ''],
  ['case', 'submitter_id: ["A", "Late", "A-S"]', 'A Late'],
  ['case', 'submitter_id: null', CASES],
  ['case', 'project_id: ["PROJECT", "NO-SUCH"]', CASES],
  ['case', 'project_id: "NO-SUCH"', ''],
  ['case', 'primary_site: ["Breast", "Kidney"]', 'C Late'],
  ['case', 'primary_site: "Breast", submitter_id: "C"', ''],
  ['sample', 'submitter_id: "Gone"', ''],
  ['sample', 'is_ffpe: true', 'A-T'],
  ['sample', 'current_weight: 0.5', 'A-T'],
  ['sample', `pathology_report_uuid: ${JSON.stringify(ODD)}`, 'C-S'],
  ['diagnosis', 'age_at_diagnosis: [9, 100.0]', 'D100 D9'],
  ['diagnosis', 'sites_of_involvement: "Bone"', 'D10 D9'],
  ['diagnosis', 'sites_of_involvement: ["Bone marrow", "Bone"]', 'D9'],
  ['case', 'not: {primary_site: "Breast"}', 'A B C'],
  ['case', 'not: [{submitter_id: "A"}, {submitter_id: ["B"], id: "<C>"}]', 'Late'],
  ['case', 'not: {project_id: "PROJECT"}', ''],
  ['case', 'quick_search: "lAT"', 'Late'],
  ['case', 'quick_search: "<B>"', 'B'],
  ['case', 'quick_search: "%"', ''],
  ['case', 'created_after: "NOW"', 'Late'],
  ['case', 'created_before: "NOW"', 'A B C'],
  ['case', 'updated_after: "NOW"', 'C Late'],
  ['case', 'updated_before: "NOW"', 'A B'],
  ['case', 'created_after: "2020-01-31", created_before: "9000-01-01 08:00+02"', CASES],
  ['case', 'with_links: ["demographics", "diagnoses"]', 'A'],
  ['case', 'with_links_any: ["demographics", "diagnoses"]', 'A B C'],
  ['case', 'without_links: ["demographics", "diagnoses"]', 'Late'],
  ['case', 'with_links: "projects"', CASES],
  ['aliquot', 'with_links: "samples"', 'A-T-A'],
  ['sample', 'with_links: "child_samples"', 'A-S'],
  ['aliquot', 'with_path_to: {type: "case", submitter_id: "A"}', 'A-A A-T-A'],
  ['aliquot', 'with_path_to: {type: "case", id: "<B>"}', 'B-A'],
  ['aliquot', 'with_path_to: {type: "case", id: "<B>", primary_site: "Breast"}', ''],
  ['aliquot', 'with_path_to: {type: "sample", is_ffpe: true}', 'A-T-A'],
  ['aliquot', 'with_path_to: {type: "demographic", gender: "female"}', 'A-A A-T-A'],
  ['aliquot', 'with_path_to: {type: "demographic", submitter_id: "A-M"}', 'A-A A-T-A'],
  ['demographic', 'with_path_to: {type: "aliquot"}', 'A-M'],
  ['case', 'with_path_to: {type: "submitted_unaligned_reads", submitter_id: "A-F"}', 'A'],
  ['case', 'with_path_to: {type: "aliquot"}', 'A B'],
  ['case', 'with_path_to: {type: "case", submitter_id: "B"}', 'B'],
  ['sample', 'with_path_to: {type: "sample", submitter_id: "A-S"}', 'A-S A-T'],
  ['case', 'with_path_to: [{type: "aliquot"}, {type: "demographic"}]', 'A'],
  ['case', 'with_path_to: {type: "project", code: "CODE"}', CASES],
  ['case', 'with_path_to: {type: "program", name: "OTHER"}', ''],
  ['case', 'with_path_to_any: [{type: "aliquot"}, {type: "demographic"}]', 'A B C'],
  [
    'sample',
    'with_path_to_any: [{type: "case", id: "<B>"}, {type: "case", submitter_id: "C"}]',
    'B-S C-S',
  ],
  ['case', 'without_path_to: [{type: "aliquot"}, {type: "demographic"}]', 'B C Late'],
  ['aliquot', 'without_path_to: {type: "case", submitter_id: "A"}', 'B-A'],
])('%s(%s) is listed, counted and nested', async (type, args, expected) => {
  const filter = fill(args);
  const nested = `project { cases(${filter}) { submitter_id } _cases_count(${filter}) }`;
  const data = await ask(
    lab,
    `{ list: ${type}(${filter}) { submitter_id } count: _${type}_count(${filter}, first: 1) ${type === 'case' ? nested : ''} }`,
  );
  const names = expected.split(' ').filter(Boolean);
  expect([data.list.map((each) => each.submitter_id).sort(), data.count]).toEqual([
    names,
    names.length,
  ]);
  if (type === 'case')
    expect(data.project).toEqual([{ cases: data.list, _cases_count: data.count }]);
});

test.each([
  ['diagnosis(order_by_asc: "age_at_diagnosis")', 'D9 D10 D100 D'],
  ['diagnosis(order_by_desc: "age_at_diagnosis")', 'D100 D10 D9 D'],
  ['diagnosis(order_by_asc: "age_at_diagnosis", first: 2, offset: 1)', 'D10 D100'],
  ['case(order_by_desc: "submitter_id", first: 0, offset: 2)', 'B A'],
  ['case(order_by_asc: "project_id", order_by_desc: "submitter_id")', 'Late C B A'],
  ['case(offset: 2147483647, first: 2147483647)', ''],
  ['node(submitter_id: ["A-S", "B"], order_by_desc: "type")', 'A-S B'],
  ['node(of_type: ["portion", "demographic"], order_by_asc: "submitter_id")', 'A-M A-P B-P C-M'],
  ['node(category: "clinical", quick_search: "-m", order_by_asc: "submitter_id")', 'A-M C-M'],
  [
    'node(project_id: "PROJECT", created_after: "NOW", order_by_asc: "created_datetime")',
    'Late C-S',
  ],
  ['datanode', 'A-F'],
  ['datanode(file_size: 5000000000, data_format: "FASTQ")', 'A-F'],
  ['datanode(of_type: "slide_image")', ''],
])('%s', async (field, expected) => {
  expect((await listed(lab, fill(field))).join(' ')).toBe(expected);
});

test('pages follow the id, which also breaks ties', async () => {
  const ids = async (args) => (await ask(lab, `{ node(${args}) { id } }`)).node.map((n) => n.id);
  const all = await ids('first: 0');
  expect(all).toEqual(all.toSorted());
  expect(all).toHaveLength(Object.keys(id).length - 1 + 2);
  expect(await ids('offset: 3')).toEqual(all.slice(3, 13));
  expect(await ids('order_by_desc: "id", first: 4')).toEqual(all.toReversed().slice(0, 4));
  expect(await ids('order_by_asc: "project_id", of_type: "case", first: 2, offset: 1')).toEqual(
    CASES.split(' ')
      .map((name) => id[name])
      .sort()
      .slice(1, 3),
  );
});

test("nested lists are paged for each parent, and counts take the child's arguments", async () => {
  const query = `{ case(order_by_asc: "submitter_id", first: 3) {
    oldest: diagnoses(order_by_desc: "age_at_diagnosis", first: 1) { age_at_diagnosis sites_of_involvement }
    all: _diagnoses_count
    young: _diagnoses_count(age_at_diagnosis: 9)
  } }`;
  expect((await ask(lab, query)).case).toEqual([
    { oldest: [{ age_at_diagnosis: 10, sites_of_involvement: ['Bone'] }], all: 2, young: 1 },
    { oldest: [{ age_at_diagnosis: 100, sites_of_involvement: null }], all: 2, young: 0 },
    { oldest: [], all: 0, young: 0 },
  ]);
});

test('a record has its parents, its neighbours and its cases', async () => {
  const query = `{
    sample(submitter_id: "A-S") {
      _cases_count cases { projects { project_id programs { name project_id } } }
      _links(order_by_asc: "submitter_id") { type submitter_id }
      some: _links(of_type: "portion") { submitter_id }
    }
    submitted_unaligned_reads { file_size _related_cases { submitter_id _related_cases { id } } }
    case(submitter_id: "Late") { _links { type ... on project { _links(of_type: "program") { type } } } }
  }`;
  expect(await ask(lab, query)).toEqual({
    sample: [
      {
        _cases_count: 1,
        cases: [
          {
            projects: [
              { project_id: lab.projectId, programs: [{ name: 'TEST', project_id: null }] },
            ],
          },
        ],
        _links: [
          { type: 'case', submitter_id: 'A' },
          { type: 'portion', submitter_id: 'A-P' },
          { type: 'sample', submitter_id: 'A-T' },
        ],
        some: [{ submitter_id: 'A-P' }],
      },
    ],
    submitted_unaligned_reads: [
      { file_size: 5_000_000_000, _related_cases: [{ submitter_id: 'A', _related_cases: [] }] },
    ],
    case: [{ _links: [{ type: 'project', _links: [{ type: 'program' }] }] }],
  });
});

test('programs and projects take the same arguments', async () => {
  const query = `{
    program(with_links: "projects", with_path_to: {type: "case", submitter_id: "A"}) {
      _projects_count projects(code: "${lab.code}", with_links: "cases") { code state _cases_count }
    }
    a: _project_count(with_path_to: {type: "demographic", gender: "male"})
    b: _project_count(with_path_to: {type: "slide"})
    c: _project_count(without_links: "cases")
    d: _program_count(project_id: "${lab.projectId}")
  }`;
  expect(await ask(lab, query)).toEqual({
    program: [
      { _projects_count: 1, projects: [{ code: lab.code, state: 'open', _cases_count: 4 }] },
    ],
    ...{ a: 1, b: 0, c: 0, d: 1 },
  });
});

test('_node_type describes the dictionary', async () => {
  const query = `{
    _node_type(category: "biospecimen", order_by_desc: "id", first: 2, offset: 1) { id category }
    one: _node_type(id: "case") { title links }
  }`;
  const { _node_type, one } = await ask(lab, query);
  expect(_node_type).toEqual(
    ['sample', 'read_group'].map((id) => ({ id, category: 'biospecimen' })),
  );
  expect([one[0].title, JSON.parse(one[0].links)[0].target_type]).toEqual(['Case', 'project']);
});

test.each([
  [
    'case(order_by_asc: "primary_sight")',
    /no property "primary_sight". Did you mean "primary_site"/,
  ],
  ['case(order_by_desc: "samples")', /no property "samples"/],
  ['case(with_links: "sample")', /no link "sample". Did you mean "samples"/],
  ['case(with_path_to: {type: "aliqot"})', /no type "aliqot". Did you mean "aliquot"/],
  ['case(with_path_to: {submitter_id: "A"})', /type.*required/],
  ['case(with_path_to: {type: "sample", gender: "male"})', /sample has no property "gender"/],
  ['case(with_path_to: {type: "sample", is_ffpe: "yes"})', /sample.is_ffpe: Boolean cannot/],
  ['case(created_after: "2026-02-30")', /not a date/],
  ['case(first: -1)', /negative/],
  ['case(submitter_id: "a\\u0000")', /zero character/],
  ['sample(current_weight: 1e999)', /Float cannot/],
  ['node(of_type: "constructor")', /no type "constructor"/],
  ['case(id: "none") { samples(order_by_asc: "x") { id } } node', /no property "x".*column 22/],
  ['_node_type(order_by_asc: "x")', /cannot be ordered/],
])('%s is refused', async (field, reason) => {
  expect(await refusal(lab, `{ ${field} { id } }`)).toMatch(reason);
});
