#!/bin/bash
# The postgres image runs this at its first start. Each service gets a database, and a plain role
# that alone may connect to it.
set -e
for service in auth intake staging search; do
  psql --set ON_ERROR_STOP=1 --set name="$service" --username postgres <<SQL
\getenv password ${service^^}_DATABASE_PASSWORD
CREATE ROLE :"name" LOGIN PASSWORD :'password';
CREATE DATABASE :"name" OWNER :"name";
REVOKE ALL ON DATABASE :"name" FROM PUBLIC;
SQL
done
