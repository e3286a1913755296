CREATE TABLE "order details" ("Order ID" INTEGER PRIMARY KEY, "class" TEXT NOT NULL, "unit price" DECIMAL(8, 2), "2nd try" BOOLEAN, "ToString" TEXT, "Order Detail" TEXT, "say ""hi"" \" TEXT);
CREATE TABLE countries (code CHAR(2) PRIMARY KEY COLLATE NOCASE, name TEXT NOT NULL UNIQUE);
CREATE TABLE cities (country_code CHAR(2) NOT NULL COLLATE NOCASE REFERENCES countries, name TEXT NOT NULL, PRIMARY KEY (country_code, name)) WITHOUT ROWID;
CREATE TABLE teams (id INTEGER PRIMARY KEY, captain_id INTEGER NOT NULL REFERENCES people DEFERRABLE INITIALLY DEFERRED, country_code CHAR(2) COLLATE NOCASE, city_name TEXT,
    FOREIGN KEY (country_code, city_name) REFERENCES cities);
CREATE TABLE people (id INTEGER PRIMARY KEY, team_id INTEGER NOT NULL REFERENCES teams DEFERRABLE INITIALLY DEFERRED, parent_id INTEGER REFERENCES people,
    country TEXT REFERENCES countries (name), born DATE);
CREATE TABLE passports (person_id INTEGER PRIMARY KEY REFERENCES people, number TEXT NOT NULL);
CREATE TABLE matches (id INT NOT NULL PRIMARY KEY, home_team_id INTEGER NOT NULL REFERENCES teams, away_team_id REFERENCES teams, played DATETIME);
CREATE TABLE friends (person_id INTEGER NOT NULL REFERENCES people, friend_id INTEGER NOT NULL REFERENCES people, PRIMARY KEY (person_id, friend_id));
CREATE TABLE fans (team_id INTEGER NOT NULL REFERENCES teams, person_id INTEGER NOT NULL REFERENCES people, PRIMARY KEY (person_id, team_id));
CREATE TABLE goals (match_id INTEGER NOT NULL REFERENCES matches, person_id INTEGER NOT NULL REFERENCES people, minute INTEGER, PRIMARY KEY (match_id, person_id));
CREATE TABLE log (id INTEGER, line TEXT);
CREATE TABLE loose (id INTEGER PRIMARY KEY, whole, fraction, words, bytes, unused, wrong INTEGER, long_text VARCHAR(2), someday DATETIME, epoch DATETIME);
CREATE TABLE Guid (Id INTEGER PRIMARY KEY, Twice INTEGER GENERATED ALWAYS AS (Id * 2));
CREATE TABLE GuidRowMap (Id INTEGER PRIMARY KEY);
CREATE INDEX by_day ON matches (played, home_team_id);
CREATE INDEX by_lower ON people (lower(country));
CREATE VIEW team_sizes AS SELECT team_id, count(*) AS size FROM people GROUP BY team_id;
-- rows
BEGIN;
INSERT INTO "order details" VALUES (5, 'first', 1.25, 1, 'a', 'b', 'c'), (9, '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO countries VALUES ('de', 'Germany'), ('TR', 'Türkiye');
INSERT INTO cities VALUES ('de', 'Köln'), ('TR', 'İzmir');
INSERT INTO teams VALUES (1, 2, 'de', 'Köln'), (2, 1, NULL, NULL);
INSERT INTO people VALUES (2, 1, NULL, NULL, NULL), (1, 2, 2, 'Germany', '1990-02-03');
INSERT INTO passports VALUES (2, 'X1');
INSERT INTO matches VALUES (0, 1, 2, NULL), (7, 2, NULL, NULL);
INSERT INTO friends VALUES (1, 2);
INSERT INTO fans VALUES (1, 1), (1, 2);
INSERT INTO goals VALUES (7, 1, 90);
INSERT INTO log VALUES (1, 'same'), (1, 'same'), (NULL, NULL);
INSERT INTO loose VALUES (1, 1, 1.5, 'a', x'00ff', NULL, 'seven', 'three', 'soon', 1700000000), (2, 5000000000, 2.5, 'b', NULL, NULL, 8, 'ab', NULL, NULL);
INSERT INTO Guid (Id) VALUES (4);
COMMIT;
