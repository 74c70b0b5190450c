/** These are the tags that are carried over, each with the type of the box that holds it. */
export const TAG_BOXES = [
  ['title', '©nam'],
  ['artist', '©ART'],
  ['album', '©alb'],
] as const;
