CREATE TABLE teams (
    slug TEXT PRIMARY KEY,
    name TEXT NOT NULL
) STRICT;

-- Neither module knows of the other, so tidying up after a post is the host's job.
CREATE TRIGGER comments_go_with_their_post AFTER DELETE ON posts BEGIN
    DELETE FROM comments WHERE subject = 'post:' || OLD.id;
END;
