/** Keeps one comment on a pull request, and updates it in place. */
import type { GitHubApi } from './github-api';

interface User {
  readonly login?: string;
  readonly type?: string;
}

interface Comment {
  readonly id: number;
  readonly body?: string;
  readonly user?: User | null;
}

export interface Thread {
  /** `owner/name`. */
  readonly repository: string;
  readonly number: number;
  /** Tells apart the comments of several workspaces in one repository. */
  readonly folder: string;
}

/** GitHub takes 65,536 characters. The rest is for the marker. */
export const MAX_COMMENT_CHARACTERS = 64_000;
const NOTHING_LEFT = 'This change no longer touches a decision or a rule.';

/** Anyone can paste the marker, so the comment must also be a bot's or the token's owner's. */
async function ownComment(api: GitHubApi, comments: readonly Comment[]): Promise<Comment | undefined> {
  const byBot = comments.find(({ user }) => user?.type === 'Bot' || user?.login?.endsWith('[bot]'));
  if (byBot || comments.length === 0) return byBot;
  // A workflow's own token is no user, and is refused here.
  const owner = await api.send<User>('GET', '/user').catch(() => undefined);
  return owner?.login ? comments.find(({ user }) => user?.login === owner.login) : undefined;
}

/** An empty summary starts no comment, but still corrects an earlier one. */
export async function keepComment(
  api: GitHubApi,
  { repository, number, folder }: Thread,
  summary: string,
): Promise<void> {
  const marker = `<!-- whydocs${folder && ` ${encodeURIComponent(folder).replaceAll('-', '%2D')}`} -->`;
  const list = `/repos/${repository}/issues/${number}/comments`;
  const marked = (await api.list<Comment>(list)).filter((comment) => comment.body?.startsWith(marker));
  const earlier = await ownComment(api, marked);
  const body = `${marker}\n${summary || NOTHING_LEFT}`;
  if (earlier && earlier.body !== body)
    await api.send('PATCH', `/repos/${repository}/issues/comments/${earlier.id}`, { body });
  else if (!earlier && summary) await api.send('POST', list, { body });
}
