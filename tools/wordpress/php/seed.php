<?php
// Usage: php seed.php <user> <posts>. Fills an empty database and prints an application password.

[, $login, $count] = $argv;
$count = (int) $count;

// Only the marked posts contain an ampersand, while many contain "café". A client that fails to
// encode a search for the marker therefore gets too many results, which a test can notice.
const MARKER = 'café & "x"';
const WORDS = [
    'autumn', 'bakery', 'bicycle', 'bridge', 'canal', 'cellar', 'chimney', 'compass', 'evening',
    'festival', 'garden', 'island', 'journey', 'kettle', 'library', 'market', 'notebook', 'pantry',
    'railway', 'recipe', 'station', 'thunder', 'valley', 'village', 'window', 'workshop',
];

function phrase(int $length): string
{
    $words = [];
    while (count($words) < $length) {
        $words[] = WORDS[array_rand(WORDS)];
    }
    return ucfirst(implode(' ', $words));
}

function body(int $id): string
{
    $html = $id % 7 === 0 ? "<p>Written at the café.</p>\n" : '';
    for ($size = mt_rand(3000, 3750); strlen($html) < $size; ) {
        $html .= '<p>' . phrase(mt_rand(8, 18)) . '. ' . phrase(mt_rand(8, 18)) . ".</p>\n";
    }
    return $html;
}

// Replaces the installer's sample content, so that the counts are exact and ids start at 1.
function wp_install_defaults()
{
}

define('WP_INSTALLING', true);
$_SERVER['HTTP_HOST'] = '127.0.0.1';
require __DIR__ . '/bootstrap.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';

$author = wp_install('Throwaway site', $login, "$login@example.org", false)['user_id'];
// The /wp-json prefix exists only with pretty permalinks.
update_option('permalink_structure', '/%post_id%/');
delete_option('rewrite_rules');

// Five ids spread over the list. Each is one past a multiple of five, so none is a draft.
$marked = array_map(fn($part) => intdiv($count * $part, 25) * 5 + 1, range(0, 4));
$newest = strtotime('2025-06-30 12:00:00 UTC');
mt_srand(2500);

// Plain inserts in one transaction, because wp_insert_post runs many queries for each post.
$wpdb->query('BEGIN');
for ($id = 1; $id <= $count; $id++) {
    // Three posts share each date, which exposes clients that assume dates are unique.
    $date = gmdate('Y-m-d H:i:s', $newest - intdiv($count - $id, 3) * DAY_IN_SECONDS);
    $title = phrase(mt_rand(2, 8)) . (in_array($id, $marked, true) ? ' ' . MARKER : '') . " $id";
    $row = [
        'ID' => $id,
        'post_author' => $author,
        'post_status' => $id % 5 === 0 ? 'draft' : 'publish',
        'post_name' => sanitize_title($title),
        'post_title' => $title,
        'post_content' => body($id),
        'guid' => home_url("/?p=$id"),
    ];
    $row += array_fill_keys(['post_date', 'post_date_gmt', 'post_modified', 'post_modified_gmt'], $date);
    if (!$wpdb->insert($wpdb->posts, $row)) {
        fwrite(STDERR, "Could not insert post $id: $wpdb->last_error\n");
        exit(1);
    }
}
$wpdb->query('COMMIT');
// Fresh statistics keep the query plans, and so the order of tied rows, alike between runs.
$wpdb->query("ANALYZE TABLE $wpdb->posts");

[$password] = WP_Application_Passwords::create_new_application_password($author, ['name' => 'client']);
echo $password;
