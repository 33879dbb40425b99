export const GENE_ROUTES = ['PUT /api/v1/genes'];
