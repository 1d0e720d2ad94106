-- A store of format version 1. Never change this file: every later release must open it.
PRAGMA page_size = 16384;
PRAGMA application_id = 1413763669;
PRAGMA user_version = 1;
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE record (id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, modified TEXT NOT NULL, body BLOB NOT NULL);
CREATE INDEX record_correction ON record (id) WHERE type = 'correction';
CREATE TABLE deletion (id TEXT PRIMARY KEY, modified TEXT NOT NULL, waiting INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE load (number INTEGER PRIMARY KEY AUTOINCREMENT, started TEXT NOT NULL);
CREATE TABLE set_aside (load INTEGER NOT NULL, file TEXT NOT NULL, position TEXT NOT NULL, record TEXT NOT NULL, cause TEXT NOT NULL, raw BLOB NOT NULL);
CREATE INDEX set_aside_load ON set_aside (load);
INSERT INTO record VALUES
('t:1', 'manifestation', '20200101', CAST('{"id":"t:1","type":"manifestation","label":"こころ","links":[{"target":{"id":"t:p","type":"person","label":"夏目, 漱石"},"element":"44.1.1","designators":["著者"]}],"modified":"20200101"}' AS BLOB)),
('t:p', 'person', '', CAST('{"id":"t:p","type":"person","label":"夏目, 漱石"}' AS BLOB)),
('t:q', 'person', '', CAST('{"id":"t:q","type":"person","label":"夏目, 金之助"}' AS BLOB)),
('correction:1', 'correction', '', CAST('{"id":"correction:1","type":"correction","action":"merge","ids":["t:p","t:q"]}' AS BLOB));
INSERT INTO deletion VALUES ('t:2', '20210101', 0);
INSERT INTO load VALUES (1, '2026-01-01T00:00:00+00:00');
INSERT INTO set_aside VALUES (1, 'a.jsonl', 'line 5', '', 'not JSON', CAST('{broken' AS BLOB));
