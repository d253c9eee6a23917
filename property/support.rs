//! Seeds, case counts and snapshot settings that every suite shares.
