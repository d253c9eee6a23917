(** The printed counts of Theorems 7 and 9 are false. Their constants do not grow with l, but a patch does.
    Both are passed by a quadratic that ignores the data, with d = 2, Lh = 0 and c = 1. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements Sums Roots Counts Bowl.
Open Scope R_scope.

Definition ones : point := fun _ => 1.

(** * The instance *)

(** With a million rows, some gamma makes the factor in n equal to 16, the least that d = 2 allows. *)
Lemma least_growth : exists n gamma,
  (1 <= n)%nat /\ 0 < gamma < 1 / 2 /\ 2 <= Rpower (ln (INR n)) gamma / sqrt (ln 2) /\ growth n gamma = 16.
Proof.
  assert (exists n, INR n = 10 ^ 6) as [n Hn] by (exists (10 ^ 6)%nat; rewrite pow_INR; f_equal; simpl; ring).
  assert (Hlog : ln 16 = 4 * ln 2) by (replace 16 with (2 ^ 4) by ring; rewrite ln_pow by lra; simpl; ring).
  pose proof ln_lt_2. assert (ln 16 < ln (INR n)) by (apply ln_increasing; lra).
  assert (0 < ln (ln 16) < ln (ln (INR n))) by (rewrite <- ln_1; split; apply ln_increasing; lra).
  set (gamma := ln (ln 16) / (2 * ln (ln (INR n)))).
  assert (Hgamma : 2 * gamma * ln (ln (INR n)) = ln (ln 16)) by (unfold gamma; field; lra).
  assert (Hpower : Rpower (ln (INR n)) (2 * gamma) = ln 16) by (unfold Rpower; rewrite Hgamma; apply exp_ln; lra).
  exists n, gamma. repeat split; [apply (INR_lt 0); simpl; lra | nra | nra | |].
  - replace gamma with (2 * gamma * / 2) by field. rewrite <- Rpower_mult, Hpower, Rpower_sqrt, Hlog by lra.
    replace 4 with (2 * 2) by ring. rewrite sqrt_mult, sqrt_square by lra.
    right. field. apply Rgt_not_eq, sqrt_lt_R0. lra.
  - unfold growth. rewrite Hpower. apply exp_ln. lra.
Qed.

Lemma flat_bottom n : bowl_bottom 2 0 n = origin.
Proof. extensionality k. unfold bowl_bottom, mean, origin. rewrite sum_scale. lra. Qed.

Lemma flat_gap n p : (1 <= n)%nat ->
  objective n (bowl 2 p 0) corners ones - objective n (bowl 2 p 0) corners (bowl_bottom 2 0 n) = height p ones.
Proof. intros Hn. rewrite bowl_gap, flat_bottom by easy. apply sum_ext. intros. unfold difference, origin. ring. Qed.

Lemma flat_instance l p L : (2 <= l)%nat -> INR p <= L -> exists n gamma, (1 <= n)%nat /\ growth n gamma = 16 /\
  printed_hypotheses 2 l n p L 0 1 gamma (bowl 2 p 0) (bowl_gradient 2 0) corners ones (bowl_bottom 2 0 n).
Proof.
  intros Hl HL. destruct least_growth as (n & gamma & Hn & Hgamma & Hd & Hgrowth).
  exists n, gamma. repeat (split; [assumption |]). split; [intros x; now apply bowl_lipschitz |].
  split; [intros u; apply bowl_smooth; [lia | rewrite Rabs_R0; lra] |]. split; [lia |].
  repeat (split; [assumption |]). split; [now apply bowl_minimised |]. split; [lra |].
  rewrite flat_bottom. unfold squared, dot, difference, ones, origin. rewrite sum_const. lra.
Qed.

Lemma flat_run l n p T L delta rate : (1 <= l)%nat -> (1 <= n)%nat -> 0 < L -> INR p <= L -> 0 < rate <= / L ->
  0 < delta -> run 2 l l n p T L 0 delta rate (bowl 2 p 0) (bowl_gradient 2 0) corners
    (iterate 2 l l n rate (bowl_gradient 2 0) corners ones).
Proof.
  intros. apply bowl_run; try easy; [rewrite Rabs_R0; lra |]. split; [lia |].
  pose proof (pow_le _ l (pos_INR l)). nra.
Qed.

(** * Theorem 7, at L = p = 2 and epsilon = 0.4: three iterations of 121 calls, against about 328 *)

Lemma printed_convex_count_small n gamma :
  growth n gamma = 16 -> printed_convex_count 2 10 n 2 2 0 1 1 gamma (2 / 5) <= 360.
Proof.
  intros Hgrowth. unfold printed_convex_count. rewrite Hgrowth, <- ln_mult by (simpl; lra).
  replace (INR 2 / (2 / 5)) with 5 by (simpl; field). replace (2 / (2 - 1)) with 2 by field.
  replace (INR 2 / (2 * INR 10)) with (/ INR 10) by (simpl; field).
  assert (Hroot : Rpower 5 (/ INR 10) <= 5 / 4).
  { pose proof (root_le 10 5 (5 / 4)) as H. unfold root in H. destruct (Rlt_dec 0 5); [apply H; lia || lra | lra]. }
  pose proof ln_lt_2. set (log := ln (5 * _)).
  assert (0 <= log <= 3 * ln 2).
  { replace (3 * ln 2) with (ln (2 ^ 3)) by (rewrite ln_pow by lra; simpl; ring).
    rewrite <- ln_1. split; apply ln_le_iff; lra. }
  apply Rmult_le_reg_r with (ln 2); [lra |]. field_simplify; [nra | lra].
Qed.

Theorem convex_count_refuted_holds : convex_count_refuted.
Proof.
  destruct (flat_instance 10 2 2) as (n & gamma & Hn & Hgrowth & Hprinted); [lia | simpl; lra |].
  exists 2%nat, n, 2%nat, 2, 0, 1, gamma, (2 / 5), (bowl 2 2 0), (bowl_gradient 2 0), corners.
  exists (iterate 2 10 10 n (/ 2) (bowl_gradient 2 0) corners ones), (bowl_bottom 2 0 n).
  cbv zeta. cbn [iterate]. rewrite flat_gap by easy.
  assert (Hgap : height 2 ones = 3 / 2) by (unfold height, ones; simpl; lra).
  assert (Hreduction : reduction 2 1 (height 2 ones) (2 / 5) = 25 / 4) by (unfold reduction; simpl INR; lra).
  split; [exact Hprinted |]. split; [apply bowl_convex |]. split; [simpl; lra |]. split; [lra |]. split.
  - repeat (split; [lra |]). split; [intros i _; apply bowl_convex |]. split; [right; now apply flat_gap |].
    split; [lia |]. split; [apply Nat.le_max_l |].
    apply flat_run; try lia; try (simpl; lra). apply convex_tolerance_pos. lra.
  - assert (HT : (3 <= convex_iterations 2 2 1 (height 2 ones) (2 / 5))%nat).
    { apply Nat.nle_gt. rewrite convex_iterations_le, Hreduction by lra. unfold contraction. lra. }
    apply le_INR in HT. pose proof (printed_convex_count_small n gamma Hgrowth). unfold calls.
    replace (INR 10) with 10 by (simpl; ring). replace (INR 3) with 3 in HT by (simpl; ring). lra.
Qed.

(** * Theorem 9, at L = p = 1 and epsilon = 0.99: 33 iterations of (l + 1)^2 calls, against about 1,080 *)

Lemma printed_nonconvex_count_small l n gamma :
  (2 <= l)%nat -> growth n gamma = 16 -> printed_nonconvex_count 2 l n 1 1 0 1 gamma (99 / 100) < 33 ^ 2.
Proof.
  intros Hl Hgrowth. unfold printed_nonconvex_count. rewrite Hgrowth. apply le_INR in Hl. simpl in Hl.
  assert (Rpower (INR 1 / (99 / 100) ^ 2) (1 + INR 2 / (2 * INR l)) <= (100 / 99) ^ 3); [| lra].
  replace (INR 1 / (99 / 100) ^ 2) with ((100 / 99) ^ 2) by (simpl; field).
  rewrite <- !Rpower_pow, Rpower_mult by lra. apply Rle_Rpower; [lra |].
  apply Rmult_le_reg_r with (INR l); [lra |]. simpl. field_simplify; lra.
Qed.

Lemma flat_iterations : (33 <= nonconvex_iterations 1 (1 / 2) (99 / 100))%nat.
Proof. apply Nat.nle_gt. unfold nonconvex_iterations. rewrite ceiling_le. simpl. lra. Qed.

Lemma nonconvex_count_passed_at l counted : (2 <= l)%nat ->
  (forall T, (33 <= T)%nat -> (33 * 33 <= counted T * ((l + 1) * (l + 1)))%nat) -> nonconvex_count_passed l counted.
Proof.
  intros Hl Hcounted. destruct (flat_instance l 1 1 Hl (Rle_refl 1)) as (n & gamma & Hn & Hgrowth & Hprinted).
  exists 2%nat, n, 1%nat, 1, 0, 1, gamma, (99 / 100), (bowl 2 1 0), (bowl_gradient 2 0), corners.
  exists (iterate 2 l l n (/ (4 * 1)) (bowl_gradient 2 0) corners ones), (bowl_bottom 2 0 n).
  cbv zeta. cbn [iterate]. split; [exact Hprinted |]. split; [simpl; rewrite sqrt_1; lra |]. split; [| split].
  - unfold norm, squared, dot. cbn [sum]. rewrite bowl_mean_gradient, flat_bottom by easy.
    replace (0 + _) with 1 by (unfold ones, origin; simpl; ring). rewrite sqrt_1. lra.
  - split; [lia |]. split; [lra |]. split; [intros u; now apply Rplus_le_compat_l, Ropp_le_contravar, bowl_minimised |].
    split; [easy |]. split; [apply Nat.le_max_l |].
    apply flat_run; try lia; try (simpl; lra). apply nonconvex_tolerance_pos; [lia | lra].
  - rewrite flat_gap by easy. replace (height 1 ones) with (1 / 2) by (unfold height, ones; simpl; lra).
    eapply Rlt_le_trans; [now apply printed_nonconvex_count_small |].
    pose proof (le_INR _ _ (Hcounted _ flat_iterations)) as H. rewrite !mult_INR, plus_INR in H.
    replace (INR 33) with 33 in H by (simpl; ring). change (INR 1) with 1 in H. unfold calls. lra.
Qed.

Theorem nonconvex_count_refuted_holds : nonconvex_count_refuted.
Proof.
  split; intros l Hl; (apply nonconvex_count_passed_at; [lia | intros T HT]).
  - apply Nat.mul_le_mono; nia.
  - rewrite Nat.min_l, Nat.mul_1_l by lia. apply Nat.mul_le_mono; lia.
Qed.
