(** What a rule from moments costs: how many monomials there are, and how many cubes a tolerance needs. *)

From Coq Require Import Reals List Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements RateStatements Sums Roots Partials Moments.
Open Scope R_scope.

(** * Powers and the exponential *)

Lemma exp_pow x n : exp x ^ n = exp (INR n * x).
Proof. now rewrite <- Rpower_pow, <- (ln_exp x), exp_ln by apply exp_pos. Qed.

Lemma compound_le_exp n x : (1 <= n)%nat -> 0 <= x -> (1 + x / INR n) ^ n <= exp x.
Proof.
  intros Hn%lt_0_INR Hx. replace (exp x) with (exp (x / INR n) ^ n) by (rewrite exp_pow; f_equal; field; lra).
  apply pow_incr. pose proof (Rle_mult_inv_pos _ _ Hx Hn). split; [lra | apply exp_ineq1_le].
Qed.

Lemma factorial_ge l : (INR l / exp 1) ^ l <= INR (fact l).
Proof.
  pose proof (exp_ineq1_le 1) as He. induction l as [| l IH]; [simpl; lra |].
  rewrite fact_simpl, mult_INR, <- tech_pow_Rmult. unfold Rdiv at 1. rewrite Rmult_assoc.
  apply Rmult_le_compat_l; [apply pos_INR |]. apply Rmult_le_reg_l with (exp 1); [lra |].
  rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra. destruct (Nat.eq_dec l 0) as [-> | Hl]; [simpl; lra |].
  pose proof (lt_0_INR l ltac:(lia)).
  replace (INR (S l) / exp 1) with ((1 + 1 / INR l) * (INR l / exp 1)) by (rewrite S_INR; field; lra).
  rewrite Rpow_mult_distr. apply Rmult_le_compat; [| | apply compound_le_exp; [lia | lra] | easy]; apply pow_le.
  - pose proof (Rinv_0_lt_compat (INR l)). lra.
  - apply Rle_mult_inv_pos; lra.
Qed.

(** * The monomials *)

Definition lists_monomials (d l : nat) (listed : list (point -> R)) : Prop :=
  forall s, (order d s < l)%nat -> In (monomial d s) listed.

(** Pascal's rule: a monomial lacks the last variable, or is that variable times one of lower order. *)
Lemma lists_monomials_step d l lacking lower : lists_monomials d (S l) lacking -> lists_monomials (S d) l lower ->
  lists_monomials (S d) (S l) (lacking ++ map (fun (f : point -> R) (x : point) => x d * f x) lower).
Proof.
  intros Hlacking Hlower s Hs. apply in_or_app. destruct (s d) as [| k] eqn:Hk; [left | right].
  - replace (monomial (S d) s) with (monomial d s); [apply Hlacking; rewrite order_last in Hs; lia |].
    extensionality x. unfold monomial. rewrite product_last, Hk. ring.
  - assert (Hraised : s = raise (update s d k) d 1).
    { unfold raise. rewrite update_same, update_twice. simpl. now rewrite <- Hk, update_self. }
    rewrite Hraised in Hs |- *. rewrite order_raise in Hs by lia. apply in_map_iff.
    exists (monomial (S d) (update s d k)). split; [| apply Hlower; lia].
    extensionality x. now rewrite monomial_raise by lia.
Qed.

(** Pascal's rule averages, with weights [q] and [1 - q], two numbers that are at most 1. *)
Lemma monomials_weighed q d : 0 <= q <= 1 ->
  forall l, exists listed, lists_monomials d l listed /\ INR (length listed) * (q ^ l * (1 - q) ^ d) <= 1.
Proof.
  intros Hq. induction d as [| d IHd]; intros l.
  - exists (monomial 0 none :: nil). split; [now left |]. pose proof (pow_incr q 1 l Hq). rewrite pow1 in *. simpl. lra.
  - induction l as [| l (lower & Hlower & Hfew)]; [exists nil; split; [intros s Hs; lia | simpl; lra] |].
    destruct (IHd (S l)) as (lacking & Hlacking & Hfewer). eexists. split; [apply lists_monomials_step; eassumption |].
    rewrite app_length, map_length, plus_INR. simpl in *.
    apply (Rmult_le_compat_l q) in Hfew; [| lra]. apply (Rmult_le_compat_l (1 - q)) in Hfewer; lra.
Qed.

(** The best [q] is [l / (d + l)]. *)
Lemma few_monomials d l : (1 <= d)%nat -> (1 <= l)%nat ->
  exists listed, lists_monomials d l listed /\ INR (length listed) <= (exp 1 * (1 + INR l / INR d)) ^ d.
Proof.
  intros Hd Hl. pose proof (lt_0_INR d Hd). pose proof (lt_0_INR l Hl). set (q := INR l / (INR d + INR l)).
  assert (Hq : q * (INR d + INR l) = INR l) by (unfold q; field; lra).
  destruct (monomials_weighed q d ltac:(nra) l) as (listed & Hlisted & Hfew). exists listed. split; [easy |].
  assert (0 < q ^ l * (1 - q) ^ d) by (apply Rmult_lt_0_compat; apply pow_lt; nra).
  apply Rle_trans with ((1 + INR d / INR l) ^ l * (1 + INR l / INR d) ^ d).
  - apply Rmult_le_reg_r with (q ^ l * (1 - q) ^ d); [easy |]. apply Rle_trans with (1 := Hfew). right.
    transitivity (((1 + INR d / INR l) * q) ^ l * ((1 + INR l / INR d) * (1 - q)) ^ d);
      [| rewrite !Rpow_mult_distr; ring].
    replace (_ * q) with 1 by (unfold q; field; lra). replace (_ * (1 - q)) with 1 by (unfold q; field; lra).
    rewrite !pow1. ring.
  - rewrite Rpow_mult_distr, exp_pow, Rmult_1_r. apply Rmult_le_compat_r; [| apply compound_le_exp; [easy | lra]].
    apply pow_le. pose proof (Rdiv_lt_0_compat (INR l) (INR d)). lra.
Qed.

(** * The cubes *)

(** With [k] cubes an axis, Taylor's remainder is within half the tolerance. *)
Lemma few_cubes d l Lh delta : (1 <= l)%nat -> 0 <= Lh -> 0 < delta ->
  exists k, (1 <= k)%nat /\ INR k <= 1 + exp 1 * INR d / (2 * INR l) * root l (2 * Lh / delta) /\
    Lh / INR (fact l) * (INR d / (2 * INR k)) ^ l <= delta / 2.
Proof.
  intros Hl HLh Hdelta. pose proof (lt_0_INR l Hl). pose proof (pos_INR d). pose proof (exp_pos 1).
  pose proof (root_nonneg l (2 * Lh / delta)) as Hr. pose proof (root_pow l (2 * Lh / delta) Hl) as Hpower.
  rewrite Rmax_right in Hpower by (apply Rle_mult_inv_pos; lra). set (r := root _ _) in *.
  set (least := _ * r). assert (Hleast : 0 <= least) by (apply Rmult_le_pos; [apply Rle_mult_inv_pos; nra | easy]).
  assert (exists k, (1 <= k)%nat /\ least <= INR k <= 1 + least) as (k & Hk & Hsize).
  { pose proof (ceiling_above least). pose proof (ceiling_near least Hleast).
    destruct (ceiling least) as [| k]; [exists 1%nat; simpl in * | exists (S k)]; split; lia || lra. }
  exists k. repeat split; [easy | lra |]. apply lt_0_INR in Hk. pose proof (INR_fact_lt_0 l).
  assert (Hsmall : (r * (INR d / (2 * INR k))) ^ l <= INR (fact l)).
  { eapply Rle_trans; [apply pow_incr | apply factorial_ge].
    split; [apply Rmult_le_pos; [| apply Rle_mult_inv_pos]; lra |].
    apply Rmult_le_reg_r with (INR k * exp 1 / INR l); [apply Rdiv_lt_0_compat; nra |].
    replace (r * _ * _) with least by (unfold least; field; lra). replace (_ * _) with (INR k) by (field; lra). lra. }
  rewrite Rpow_mult_distr, Hpower in Hsmall.
  apply Rmult_le_reg_r with (2 * INR (fact l) / delta); [apply Rdiv_lt_0_compat; lra |].
  eapply Rle_trans; [| eapply Rle_trans; [exact Hsmall |]]; right; field; lra.
Qed.

(** * The cost, by the ratio of [l] to [d] *)

Lemma moment_points_le d l Lh delta z : (1 <= d <= l)%nat -> 1 <= z -> root l (2 * Lh / delta) <= z ->
  moment_points d l Lh delta <= (3 * (1 + INR l / INR d) * (1 + 3 / 2 * (INR d / INR l))) ^ d * z ^ d.
Proof.
  intros Hd Hz Hroot. pose proof (lt_0_INR d ltac:(lia)). pose proof (lt_0_INR l ltac:(lia)).
  pose proof (exp_pos 1). pose proof exp_le_3. pose proof (root_nonneg l (2 * Lh / delta)).
  unfold moment_points. replace (exp 1 * INR d / (2 * INR l)) with (exp 1 / 2 * (INR d / INR l)) by (field; lra).
  assert (0 < INR l / INR d /\ 0 < INR d / INR l) as [Hu Hv] by (split; now apply Rdiv_lt_0_compat).
  set (u := INR l / INR d) in *. set (v := INR d / INR l) in *. set (r := root _ _) in *.
  assert (0 <= exp 1 / 2 * v * r <= 3 / 2 * v * z) by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; nra).
  rewrite <- Rpow_mult_distr. apply pow_incr. split; [apply Rmult_le_pos; nra |].
  rewrite (Rmult_assoc _ _ z). apply Rmult_le_compat; nra.
Qed.

Theorem single_exponential_holds : single_exponential.
Proof.
  intros d l Lh delta Hd Hl _ _. eapply Rle_trans; [apply moment_points_le; [easy | apply Rmax_l | apply Rmax_r] |].
  apply Rmult_le_compat_r; [apply pow_le, Rle_trans with 1; [lra | apply Rmax_l] |].
  pose proof (lt_0_INR d ltac:(lia)). pose proof (le_INR d l ltac:(lia)). apply le_INR in Hl. rewrite mult_INR in Hl.
  simpl in Hl. assert (Hu : INR l / INR d * INR d = INR l) by (field; lra).
  assert (Huv : INR l / INR d * (INR d / INR l) = 1) by (field; lra).
  set (u := INR l / INR d) in *. set (v := INR d / INR l) in *. assert (1 <= u <= 2) by nra.
  assert (0 < v) by nra. assert (0 <= (u - 1) * (2 - u) * v) by (apply Rmult_le_pos; nra).
  assert (u + 2 * v <= 3) by nra. apply pow_incr. nra.
Qed.
