CREATE TABLE `order details` (`Order ID` INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, `class` TEXT NOT NULL, `unit price` DECIMAL(8, 2), `2nd try` BOOLEAN, `ToString` TEXT,
    `Order Detail` TEXT, `say "hi" \` TEXT);
CREATE TABLE countries (code CHAR(2) PRIMARY KEY, name VARCHAR(40) NOT NULL UNIQUE, motto VARCHAR(40));
CREATE TABLE cities (country_code CHAR(2), name VARCHAR(40), PRIMARY KEY (country_code, name), FOREIGN KEY (country_code) REFERENCES countries (code));
CREATE TABLE teams (id INT AUTO_INCREMENT PRIMARY KEY, captain_id INT NOT NULL, country_code CHAR(2), city_name VARCHAR(40),
    FOREIGN KEY (country_code, city_name) REFERENCES cities (country_code, name));
CREATE TABLE people (id INT AUTO_INCREMENT PRIMARY KEY, team_id INT NOT NULL, parent_id INT, country VARCHAR(40), born DATE, mood ENUM('so-so', 'very happy', 'it''s'),
    side ENUM('Left', 'Right') NOT NULL, tags SET('a', 'b'), extra JSON, home POINT, badge UUID, seen TIMESTAMP NULL, since YEAR, huge BIGINT UNSIGNED, flag BIT(1), weight FLOAT,
    FOREIGN KEY (team_id) REFERENCES teams (id), FOREIGN KEY (parent_id) REFERENCES people (id), FOREIGN KEY (country) REFERENCES countries (name));
ALTER TABLE teams ADD FOREIGN KEY (captain_id) REFERENCES people (id);
CREATE TABLE passports (person_id INT PRIMARY KEY, number VARCHAR(9) NOT NULL, FULLTEXT (number), FOREIGN KEY (person_id) REFERENCES people (id));
CREATE TABLE matches (id BIGINT PRIMARY KEY, home_team_id INT NOT NULL, away_team_id INT, played DATETIME, INDEX by_day (played, home_team_id),
    FOREIGN KEY (home_team_id) REFERENCES teams (id), FOREIGN KEY (away_team_id) REFERENCES teams (id));
CREATE TABLE friends (person_id INT, friend_id INT, PRIMARY KEY (person_id, friend_id), FOREIGN KEY (person_id) REFERENCES people (id), FOREIGN KEY (friend_id) REFERENCES people (id));
CREATE TABLE fans (team_id INT, person_id INT, PRIMARY KEY (person_id, team_id), FOREIGN KEY (team_id) REFERENCES teams (id), FOREIGN KEY (person_id) REFERENCES people (id));
CREATE TABLE goals (match_id BIGINT, person_id INT, minute SMALLINT, `second` INT AS (minute * 60) STORED, PRIMARY KEY (match_id, person_id),
    FOREIGN KEY (match_id) REFERENCES matches (id), FOREIGN KEY (person_id) REFERENCES people (id));
CREATE TABLE log (id INT, line TEXT);
CREATE VIEW team_sizes AS SELECT team_id, count(*) AS size FROM people GROUP BY team_id;
-- rows
SET foreign_key_checks = 0;
INSERT INTO `order details` VALUES (5, 'first', 1.25, TRUE, 'a', 'b', 'c'), (4000000000, '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO countries (code, name) VALUES ('de', 'Germany'), ('TR', 'Türkiye');
INSERT INTO cities VALUES ('DE', 'Köln'), ('TR', 'İzmir');
INSERT INTO teams VALUES (1, 2, 'de', 'Köln'), (2, 1, NULL, NULL);
INSERT INTO people VALUES
    (1, 2, 2, 'Germany', '1990-02-03', 'it''s', 'Left', 'a,b', '{"a": [1]}', NULL, 'a0000000-0001-1000-8000-000000000001', '2024-01-02 03:04:05', 1999, 18446744073709551615, 1, 0.1),
    (2, 1, NULL, NULL, NULL, NULL, 'Right', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO passports VALUES (2, 'X1');
INSERT INTO matches VALUES (0, 1, 2, '2024-05-06 07:08:09'), (7, 2, NULL, NULL);
INSERT INTO friends VALUES (1, 2);
INSERT INTO fans VALUES (1, 1), (1, 2);
INSERT INTO goals (match_id, person_id, minute) VALUES (7, 1, 90);
INSERT INTO log VALUES (1, 'same'), (1, 'same'), (NULL, NULL);
