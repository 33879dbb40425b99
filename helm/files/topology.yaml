# What each service needs. Its environment, secrets, network policy, Kafka rights and scaling
# triggers all follow from this. These are facts of the code, so they are not values.
#
#   calls     services whose address it is given
#   database  it has a database of its own
#   s3        it uses the bucket
#   reads, writes, scalesOn   topics
services:
  gateway:
    calls: [auth, intake, validation, staging, search]
  auth:
    calls: [auth, staging]
    database: true
  intake:
    calls: [auth, staging]
    database: true
    s3: true
    reads: [chunk-results.v1, changeset-results.v1, dead-letters.v1]
    # Retrying a dead letter sends it to the topic that it came from.
    writes:
      - chunks.v1.quick
      - chunks.v1.bulk
      - validated.v1
      - chunk-results.v1
      - changesets.v1.quick
      - changesets.v1.bulk
      - changeset-results.v1
      - dead-letters.v1
  validation:
    calls: [auth, staging]
    s3: true
    reads: [chunks.v1.quick, chunks.v1.bulk]
    writes: [validated.v1, dead-letters.v1]
    scalesOn: [chunks.v1.quick, chunks.v1.bulk]
  staging:
    calls: [auth, staging]
    database: true
    s3: true
    reads: [validated.v1, changesets.v1.quick, changesets.v1.bulk, dead-letters.v1]
    writes: [chunk-results.v1, changeset-results.v1, commits.v1, dead-letters.v1]
    scalesOn: [changesets.v1.quick, changesets.v1.bulk]
  search:
    calls: [auth, staging]
    database: true
    reads: [commits.v1]
    writes: [dead-letters.v1]

# On the broker, each name starts with "accession.".
topics:
  - chunks.v1.quick
  - chunks.v1.bulk
  - validated.v1
  - chunk-results.v1
  - changesets.v1.quick
  - changesets.v1.bulk
  - changeset-results.v1
  - commits.v1
  - dead-letters.v1
