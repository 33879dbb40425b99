id: _terms

# Descriptions that several types share.

analyte_type:
  common:
    description: The kind of molecule that was extracted, and how.
analyte_type_id:
  common:
    description: The letter that stands for the analyte type in a barcode.
concentration:
  common:
    description: The concentration of the extract, in micrograms per microlitre.
data_category:
  common:
    description: The broad field that the content of the file belongs to.
data_format:
  common:
    description: How the file is encoded.
data_type:
  common:
    description: What the file holds.
days_to_recurrence:
  common:
    description: Days from the first diagnosis until the disease came back.
experimental_strategy:
  common:
    description: The kind of experiment that produced the data.
is_ffpe:
  common:
    description: Whether the tissue was fixed in formalin and embedded in paraffin.
