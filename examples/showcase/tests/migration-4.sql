-- A dump of a database that was used at migration 4.
PRAGMA user_version = 4;
BEGIN TRANSACTION;
CREATE TABLE comments (
        id INTEGER PRIMARY KEY,
        subject TEXT NOT NULL,
        parent INTEGER REFERENCES comments ON DELETE CASCADE,
        depth INTEGER NOT NULL DEFAULT 0,
        body TEXT NOT NULL,
        written TEXT NOT NULL DEFAULT CURRENT_DATE
    ) STRICT;
INSERT INTO "comments" VALUES(1,'post:1',NULL,0,'Do redirects follow the mount as well?','2026-10-07');
INSERT INTO "comments" VALUES(2,'post:1',1,1,'They do. Send a comment, and watch the address.','2026-10-07');
INSERT INTO "comments" VALUES(3,'team:acme',NULL,0,'This is the same comments module, under a team.','2026-10-28');
INSERT INTO "comments" VALUES(4,'post:10',NULL,0,'A kept comment.','2026-12-18');
CREATE TABLE posts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        channel TEXT NOT NULL,
        title TEXT NOT NULL,
        body TEXT NOT NULL,
        published TEXT NOT NULL DEFAULT CURRENT_DATE
    ) STRICT;
INSERT INTO "posts" VALUES(1,'blog','One blog, three addresses','The page you are reading comes from a module that has no idea where it lives.
The same code serves the news and each team''s blog. Every link on it is built from the mount that answered, so none of them leads astray.','2026-10-06');
INSERT INTO "posts" VALUES(2,'blog','A guard belongs to its whole area','Ask for any page below the admin area, real or not, and a stranger gets the same answer.
Filters cover a scope whatever the order in which they were written, and that includes its unknown paths.','2026-10-20');
INSERT INTO "posts" VALUES(3,'blog','Text stays text: <b>, & and Ελλάδα','Whatever an author types is escaped once, and only once.
Partials, slots and layouts pass finished markup to each other, so no template on this site has to vouch for a string.','2026-11-03');
INSERT INTO "posts" VALUES(4,'news','The site is open','A home page, a blog and a health check, to begin with.','2026-10-08');
INSERT INTO "posts" VALUES(5,'news','Teams get blogs of their own','One more mount, with the team''s name in its prefix.','2026-10-22');
INSERT INTO "posts" VALUES(6,'news','Comments arrive','Posts and teams can both be discussed, through a single module.','2026-11-05');
INSERT INTO "posts" VALUES(7,'news','The API reaches version 2','It adds paging and links. Version 1 carries on as it was.','2026-11-19');
INSERT INTO "posts" VALUES(8,'team:acme','Hello from Acme','This blog shows the posts of whichever team its address names.','2026-10-27');
INSERT INTO "posts" VALUES(9,'team:acme','What we are building','Anvils, mostly. Each one can be mounted anywhere.','2026-11-10');
INSERT INTO "posts" VALUES(10,'news','Written before covers','Still here.','2026-12-18');
CREATE TABLE teams (
    slug TEXT PRIMARY KEY,
    name TEXT NOT NULL
) STRICT;
INSERT INTO "teams" VALUES('acme','Acme');
CREATE INDEX posts_by_channel ON posts (channel, id);
CREATE INDEX comments_by_subject ON comments (subject, id);
CREATE TRIGGER comments_go_with_their_post AFTER DELETE ON posts BEGIN
    DELETE FROM comments WHERE subject = 'post:' || OLD.id;
END;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('posts',10);
COMMIT;
