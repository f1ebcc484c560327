<?php
// Stands in for wp-config.php, so Debian's copy of WordPress runs in place and is never written to.

define('ABSPATH', getenv('WORDPRESS_ROOT') . '/');
define('WP_CONTENT_DIR', getenv('WORDPRESS_CONTENT'));
define('WP_HOME', getenv('WORDPRESS_ORIGIN'));
define('WP_SITEURL', WP_HOME);

define('DB_HOST', 'localhost:' . getenv('WORDPRESS_SOCKET'));
define('DB_NAME', 'wordpress');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_CHARSET', 'utf8mb4');
define('DB_COLLATE', '');
$table_prefix = 'wp_';

// Any other environment accepts application passwords over HTTPS only.
define('WP_ENVIRONMENT_TYPE', 'local');
define('DISABLE_WP_CRON', true);

// Installing and publishing would otherwise send mail and make requests of their own.
require ABSPATH . 'wp-includes/plugin.php';
add_filter('pre_wp_mail', '__return_false');
add_filter('pre_http_request', fn() => new WP_Error('blocked', 'This site makes no requests.'));

require ABSPATH . 'wp-settings.php';
