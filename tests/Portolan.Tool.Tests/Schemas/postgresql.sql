CREATE TYPE mood AS ENUM ('so-so', 'very happy', 'very_happy', '');
CREATE TYPE "Side" AS ENUM ('Left', 'Right');
CREATE SCHEMA archive;
CREATE TABLE "order details" ("Order ID" int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "class" text NOT NULL, "unit price" numeric(8, 2), "2nd try" boolean, "ToString" text,
    "Order Detail" text, "say ""hi"" \" text);
CREATE TABLE countries (code char(2) COLLATE "en-x-icu" PRIMARY KEY, name text COLLATE "de-x-icu" NOT NULL UNIQUE, motto text COLLATE "de-x-icu");
CREATE TABLE cities (country_code char(2) COLLATE "en-x-icu" REFERENCES countries, name text COLLATE "C", PRIMARY KEY (country_code, name));
CREATE TABLE teams (id serial PRIMARY KEY, captain_id int NOT NULL, country_code char(2) COLLATE "en-x-icu", city_name text COLLATE "C", FOREIGN KEY (country_code, city_name) REFERENCES cities);
CREATE TABLE people (id serial PRIMARY KEY, team_id int NOT NULL REFERENCES teams DEFERRABLE, parent_id int REFERENCES people, country text REFERENCES countries (name), born date,
    mood mood, "favouriteSide" "Side" NOT NULL, tags text[] NOT NULL, scores int[], grid numeric[][], moods mood[], extra jsonb, home point, badge uuid, seen timestamptz, rest interval);
ALTER TABLE teams ADD FOREIGN KEY (captain_id) REFERENCES people DEFERRABLE;
CREATE TABLE passports (person_id int PRIMARY KEY REFERENCES people, number text NOT NULL, ticket bigserial);
CREATE TABLE matches (id bigint PRIMARY KEY, home_team_id int NOT NULL REFERENCES teams, away_team_id int REFERENCES teams, played timestamp);
CREATE TABLE friends (person_id int REFERENCES people, friend_id int REFERENCES people, PRIMARY KEY (person_id, friend_id));
CREATE TABLE fans (team_id int REFERENCES teams, person_id int REFERENCES people, PRIMARY KEY (person_id, team_id));
CREATE TABLE goals (match_id bigint REFERENCES matches, person_id int REFERENCES people, minute smallint, second int GENERATED ALWAYS AS (minute * 60) STORED, PRIMARY KEY (match_id, person_id));
CREATE TABLE log (id int, line text);
CREATE TABLE archive.teams (token uuid NOT NULL UNIQUE, team_id int REFERENCES public.teams);
CREATE INDEX by_day ON matches (played, home_team_id);
CREATE INDEX by_lower ON people (lower(country));
CREATE VIEW team_sizes AS SELECT team_id, count(*) AS size FROM people GROUP BY team_id;
-- rows
BEGIN;
SET CONSTRAINTS ALL DEFERRED;
INSERT INTO "order details" OVERRIDING SYSTEM VALUE VALUES (5, 'first', 1.25, true, 'a', 'b', 'c'), (9, '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO countries VALUES ('de', 'Germany'), ('TR', 'Türkiye');
INSERT INTO cities VALUES ('de', 'Köln'), ('TR', 'İzmir');
INSERT INTO teams VALUES (1, 2, 'de', 'Köln'), (2, 1, NULL, NULL);
INSERT INTO people VALUES
    (1, 2, 2, 'Germany', '1990-02-03', 'very_happy', 'Left', '{a,"b,c"}', '{1,NULL}', '{{1.5,2},{3,4}}', '{so-so}', '{"a": [1]}', '(1,2)',
        'a0000000-0001-1000-8000-000000000001', '2024-01-02 03:04:05+00', '1 hour'),
    (2, 1, NULL, NULL, NULL, '', 'Right', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO passports VALUES (2, 'X1', 41);
INSERT INTO matches VALUES (0, 1, 2, '2024-05-06 07:08:09'), (7, 2, NULL, NULL);
INSERT INTO friends VALUES (1, 2);
INSERT INTO fans VALUES (1, 1), (1, 2);
INSERT INTO goals VALUES (7, 1, 90);
INSERT INTO log VALUES (1, 'same'), (1, 'same'), (NULL, NULL);
INSERT INTO archive.teams VALUES ('a0000000-0001-1000-8000-000000000002', 1);
COMMIT;
