import type { Code, CodeList } from '#dictionary';

export const FLUID = 'Fluid Sample';
export const TISSUE = 'Tissue Sample';
export const EXTRACTED = 'Extracted Sample';
export const TISSUE_SPECIMEN = 'Tissue specimen';

// Ids and values are the Tissue Directory's, so that its clients keep working.
const MATERIALS: [id: number, value: string, group?: string][] = [
  [27, '(Breast) Milk', FLUID],
  [28, 'Amniotic Fluid', FLUID],
  [29, 'Ascites Fluid', FLUID],
  [30, 'Bile', FLUID],
  [31, 'Body Cavity Fluid', FLUID],
  [32, 'Bone', TISSUE],
  [33, 'Bone marrow aspirate', FLUID],
  [34, 'Bone Marrow Plasma', FLUID],
  [35, 'Bronchoalveolar lavage', FLUID],
  [36, 'Buffy coat'],
  [23, 'Cancer cell lines'],
  [1, 'cDNA/mRNA', EXTRACTED],
  [51, 'Cerebrospinal fluid', FLUID],
  [37, 'Cord blood', FLUID],
  [38, 'Dental pulp PLP', FLUID],
  [4, 'DNA', EXTRACTED],
  [22, 'Dried whole blood (e.g. Guthrie cards) DWB', FLUID],
  [17, 'Embryo', TISSUE],
  [39, 'Entire body organ', TISSUE],
  [5, 'Faeces', FLUID],
  [40, 'Fetal tissue', TISSUE],
  [41, 'Fibroblasts'],
  [42, 'Gas, exhaled (=breath)'],
  [43, 'Gastric Fluid', FLUID],
  [44, 'Hair', TISSUE],
  [24, 'Immortalized cell lines'],
  [7, 'Isolated Pathogens'],
  [45, 'Menstrual blood', FLUID],
  [6, 'microRNA', EXTRACTED],
  [46, 'Nail', TISSUE],
  [47, 'Nasal washing', FLUID],
  [48, 'Pericardial Fluid', FLUID],
  [8, 'Peripheral blood mononuclear cells (PBMC)'],
  [49, 'Placenta', TISSUE],
  [9, 'Plasma', FLUID],
  [50, 'Pleural fluid PFL', FLUID],
  [10, 'PM tissue'],
  [19, 'Primary cells'],
  [52, 'Proteins', EXTRACTED],
  [53, 'Red blood cells'],
  [11, 'RNA', EXTRACTED],
  [12, 'Saliva', FLUID],
  [54, 'Semen', FLUID],
  [13, 'Serum', FLUID],
  [21, 'Sputum', FLUID],
  [55, 'Stem cells and iPS cells'],
  [20, 'Swab', TISSUE],
  [56, 'Sweat', FLUID],
  [25, 'Synovial fluid', FLUID],
  [26, 'Tears', FLUID],
  [57, 'Teeth', TISSUE],
  [14, 'Tissue specimen', TISSUE],
  [58, 'Umbilical cord', TISSUE],
  [15, 'Urine', FLUID],
  [59, 'Urine sediment', FLUID],
  [60, 'Vitreous Fluid', FLUID],
  [16, 'Whole blood', FLUID],
  [18, 'Whole bone marrow'],
];

const FORMER_NAMES: Record<string, string[]> = {
  'Whole bone marrow': ['Bone marrow'],
  Swab: ['Swabs'],
  Sputum: ['Mucus'],
  'Dried whole blood (e.g. Guthrie cards) DWB': ['Blood spots'],
  'Isolated Pathogens': ['Pathogen'],
  'Peripheral blood mononuclear cells (PBMC)': ['Peripheral blood cells'],
};

function attributesOf(value: string, group: string | undefined): Code['attributes'] {
  if (!group) return undefined;
  return value === TISSUE_SPECIMEN
    ? { groups: [group], requires_procedure: true }
    : { groups: [group] };
}

export const materialTypes: CodeList = {
  attributes: { groups: { list: 'material_type_group' }, requires_procedure: {} },
  codes: MATERIALS.map(([id, value, group], index) => ({
    id,
    value,
    sort_order: index + 1,
    aliases: FORMER_NAMES[value],
    attributes: attributesOf(value, group),
  })),
};
