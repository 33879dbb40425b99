id: _definitions

# Values

UUID:
  type: string
  pattern: '^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$'
datetime:
  oneOf:
    - type: string
      format: date-time
    - type: 'null'
amount:
  type: number
  minimum: 0
count:
  type: integer
  minimum: 0
percentage:
  type: number
  minimum: 0
  maximum: 100
year:
  type: integer
  minimum: 1800
  maximum: 2200
# Timelines are capped at 90 years, so that a great age cannot identify anyone.
days:
  type: integer
  minimum: -32872
  maximum: 32872
days_or_null:
  oneOf:
    - type: number
      minimum: -32872
      maximum: 32872
    - type: 'null'
age_in_days:
  type: [integer, 'null']
  minimum: 0
  maximum: 32872
yes_or_no:
  enum: ['yes', 'no', unknown, not reported]

# Links

parent_by_submitter_id:
  type: object
  properties:
    id:
      $ref: '#/UUID'
    submitter_id:
      type: string
parent_by_code:
  type: object
  properties:
    id:
      $ref: '#/UUID'
    code:
      type: string
parent_by_name:
  type: object
  properties:
    id:
      $ref: '#/UUID'
    name:
      type: string
to_one:
  anyOf:
    - $ref: '#/parent_by_submitter_id'
    - type: array
      maxItems: 1
      items:
        $ref: '#/parent_by_submitter_id'
to_one_by_code:
  anyOf:
    - $ref: '#/parent_by_code'
    - type: array
      maxItems: 1
      items:
        $ref: '#/parent_by_code'
to_one_by_name:
  anyOf:
    - $ref: '#/parent_by_name'
    - type: array
      maxItems: 1
      items:
        $ref: '#/parent_by_name'
to_many:
  anyOf:
    - $ref: '#/parent_by_submitter_id'
    - type: array
      items:
        $ref: '#/parent_by_submitter_id'

# Sets of properties

identity_properties:
  type:
    description: The name of the record's type.
    type: string
  id:
    description: The record's UUID.
    $ref: '#/UUID'

project_record_properties:
  $ref: '#/identity_properties'
  project_id:
    description: The program's name and the project's code, joined by a hyphen.
    type: string
  state:
    description: How far the record is on its way to release.
    default: validated
    enum: [validated, submitted, released, redacted]
  created_datetime:
    description: When the record was created.
    $ref: '#/datetime'
  updated_datetime:
    description: When the record last changed.
    $ref: '#/datetime'

ubiquitous_properties:
  $ref: '#/project_record_properties'
  submitter_id:
    description: The submitter's own name for the record, which no other in the project has.
    type: string

data_file_properties:
  $ref: '#/ubiquitous_properties'
  file_name:
    description: The file's name, without a folder.
    type: string
  file_size:
    description: The file's length in bytes.
    $ref: '#/count'
  md5sum:
    description: The MD5 digest of the file, in lower-case hexadecimal.
    type: string
    pattern: '^[0-9a-f]{32}$'
    maxLength: 32
  file_state:
    description: How far the file's bytes are on their way to release.
    default: registered
    enum:
      [
        registered,
        uploading,
        uploaded,
        validating,
        validated,
        submitted,
        processing,
        processed,
        released,
        error,
        deleted,
      ]
  error_type:
    description: Which check the uploaded bytes failed.
    enum: [file_size, file_format, md5sum]
  state_comment:
    description: A remark on the file's state.
    type: string
  access:
    description: Whether the file is meant for everyone, or only for approved users.
    enum: [open, controlled]
  acl:
    description: The studies, by accession number, whose approved users the file is meant for.
    type: array
    items:
      type: string
