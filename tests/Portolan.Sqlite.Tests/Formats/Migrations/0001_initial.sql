CREATE TABLE "Ship" (
    "Id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "Name" VARCHAR(20) NOT NULL
);

CREATE TABLE "ShipMasts" (
    "ShipId" INT NOT NULL,
    "Position" INT NOT NULL,
    "Value" INT NOT NULL,
    PRIMARY KEY ("ShipId", "Position"),
    CONSTRAINT "FK_ShipMasts_ShipId" FOREIGN KEY ("ShipId") REFERENCES "Ship" ("Id")
);

-- Portolan writes the next migration from the lines below. Leave them as they are.
-- portolan:schema 1 sqlite
-- portolan:table {"name":"Ship","columns":[{"name":"Id","sql":"INTEGER","type":"Int32","fill":"Identity"},{"name":"Name","sql":"VARCHAR(20)","type":"Text","maxLength":20}],"key":["Id"],"indexes":[],"foreignKeys":[]}
-- portolan:table {"name":"ShipMasts","columns":[{"name":"ShipId","sql":"INT","type":"Int32"},{"name":"Position","sql":"INT","type":"Int32"},{"name":"Value","sql":"INT","type":"Int32"}],"key":["ShipId","Position"],"indexes":[],"foreignKeys":[{"name":"FK_ShipMasts_ShipId","columns":["ShipId"],"target":"Ship"}]}
