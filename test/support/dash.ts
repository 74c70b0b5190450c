// Manifests of DASH, written by hand.

export const mpd = (periods, attributes = '') =>
  `<?xml version="1.0"?>\n<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" ${attributes}>${periods}</MPD>`;

export const audioSet = (content, attributes = '') =>
  `<AdaptationSet mimeType="audio/mp4" ${attributes}>${content}</AdaptationSet>`;

/** A period with one representation, which has this content. */
export const period = (content, attributes = '') =>
  `<Period ${attributes}>${audioSet(`<Representation id="a" bandwidth="64000">${content}</Representation>`)}</Period>`;

export const timeline = (entries, attributes = 'media="$Number$"') =>
  `<SegmentTemplate ${attributes}><SegmentTimeline>${entries}</SegmentTimeline></SegmentTemplate>`;
