<?php
// Router for PHP's built-in server. The site has no theme, so only the REST API answers.

// WordPress derives its routes from these, and expects what a rewrite to index.php would leave.
$_SERVER['SCRIPT_NAME'] = $_SERVER['PHP_SELF'] = '/index.php';
unset($_SERVER['PATH_INFO']);

require __DIR__ . '/bootstrap.php';

wp(); // Exits after answering a REST request.
http_response_code(404);
