/** The pieces of HTML that every renderer writes. A link or an image gets its address only here. */
import { hrefOf, imageOf, imageUrl, type LinkBase } from '../addresses';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escape = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '');

/** One doc's rendering: where its links start from, and the images that it has shown so far. */
export interface Rendering {
  readonly base: LinkBase;
  readonly images: Set<string>;
}

/** A link's one attribute: its address, or why it has none. */
export function linkAttribute(target: string, base: LinkBase): [name: string, value: string] {
  const href = hrefOf(target, base);
  return href ? ['href', href] : ['title', `${target} is not on this server`];
}

export interface Image {
  readonly src: string;
  readonly alt?: string;
  readonly width?: string;
}

/** Undefined for an image that is not in the roots. */
export function ownImage({ src, alt = '', width = '' }: Image, { base, images }: Rendering): string | undefined {
  const path = imageOf(src, base);
  if (path === undefined) return undefined;
  images.add(path);
  const size = /^\d{1,4}(?:px|%)?$/.test(width) ? ` width="${width.replace('px', '')}"` : '';
  return `<img src="${escape(imageUrl(path, base.path))}" alt="${escape(alt)}"${size} loading="lazy">`;
}

/** An image from elsewhere would report who reads the page, so its description stands in its place. */
export function imageHtml(image: Image, rendering: Rendering, inLink: boolean): string {
  const own = ownImage(image, rendering);
  if (own) return own;
  const href = inLink ? undefined : hrefOf(image.src, rendering.base);
  const label = escape(image.alt ? `Image: ${image.alt}` : 'Image');
  return `<span class="image">${href ? `<a href="${escape(href)}">${label}</a>` : label}</span>`;
}
