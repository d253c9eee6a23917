(** Divided differences: the symmetric form, Newton's form, and bounds by a derivative. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements UnivariateStatements Sums Calculus Degree Lagrange.
Open Scope R_scope.

(** * Newton's form *)

Definition node_product (n : nat) (z : nat -> R) (x : R) : R := product n (fun i => x - z i).

(** [t] is one of [z 0, ..., z n]. *)
Definition among (n : nat) (z : nat -> R) (t : R) : Prop := exists k, (k <= n)%nat /\ t = z k.

Lemma among_node n z k : (k <= n)%nat -> among n z (z k).
Proof. now exists k. Qed.

Lemma interpolate_among n z h t : distinct n z -> among n z t -> interpolate n z h t = h t.
Proof. intros Hz (k & Hk & ->). now apply interpolate_at_node. Qed.

(** The two interpolants agree at the shared nodes, so they differ by a multiple of those nodes' product. *)
Lemma interpolate_difference n y z h x :
  distinct n y -> distinct (S n) z -> (forall i, (i <= n)%nat -> among (S n) z (y i)) ->
  interpolate (S n) z h x - interpolate n y h x = leading (S n) z h * node_product (S n) y x.
Proof.
  intros Hy Hz Hamong. rewrite <- (Rminus_0_r (leading _ _ _)).
  apply (degree_factor (S n) _ (fun x => interpolate (S n) z h x - interpolate n y h x)).
  - apply degree_minus; [| eapply degree_raise]; apply interpolate_degree.
  - intros i k Hik Heq%Hy; lia.
  - intros i Hi. rewrite interpolate_among, interpolate_at_node by auto with arith. ring.
Qed.

(** Drop the first node or the last, and compare leading coefficients. *)
Lemma leading_recurrence n z h :
  distinct (S n) z -> leading n (fun i => z (S i)) h - leading n z h = leading (S n) z h * (z (S n) - z O).
Proof.
  intros Hz. set (tail := fun i => z (S i)).
  assert (Hfront : distinct n z) by (apply (distinct_prefix (S n)); auto).
  rewrite <- (Rmult_1_r (_ * _)). eapply degree_unique with (z := z) (3 := Hfront).
  - apply degree_minus; apply interpolate_degree.
  - apply degree_scale, (degree_product n tail).
  - intros i _. cbv beta. generalize (z i). intros x.
    pose proof (interpolate_difference n z z h x Hfront Hz ltac:(auto using among_node)) as Hlast.
    pose proof (interpolate_difference n tail z h x (distinct_tail n z Hz) Hz
      ltac:(intros; apply (among_node _ z); lia)) as Hfirst.
    unfold node_product, tail in *. rewrite product_first in Hlast. rewrite product_last in Hfirst. lra.
Qed.

Lemma divided_leading n z h : distinct n z -> divided n z h = leading n z h.
Proof.
  revert z. induction n; intros z Hz; simpl divided; [unfold leading; simpl; field |].
  rewrite !IHn, leading_recurrence by eauto using distinct_tail, distinct_prefix.
  field. apply (distinct_apart (S n)); auto; lia.
Qed.

Lemma newton_step n y z h x :
  distinct n y -> distinct (S n) z -> (forall i, (i <= n)%nat -> among (S n) z (y i)) ->
  interpolate (S n) z h x - interpolate n y h x = divided (S n) z h * node_product (S n) y x.
Proof. intros. rewrite divided_leading by assumption. now apply interpolate_difference. Qed.

Lemma newton_form n z h x :
  distinct n z -> interpolate n z h x = sum (S n) (fun k => divided k z h * node_product k z x).
Proof.
  induction n; intros Hz; [unfold interpolate, basis, node_product; simpl; ring |].
  assert (Hfront : distinct n z) by (apply (distinct_prefix (S n)); auto).
  rewrite sum_last, <- IHn, <- newton_step by auto using among_node. ring.
Qed.

(** * Sorting the points *)

Definition increasing (n : nat) (y : nat -> R) : Prop := forall i k, (i < k <= n)%nat -> y i < y k.

Lemma increasing_distinct n y : increasing n y -> distinct n y.
Proof.
  intros H i k Hi Hk Heq. destruct (Nat.lt_total i k) as [Hlt | [| Hlt]]; [| assumption |].
  - specialize (H i k ltac:(lia)). lra.
  - specialize (H k i ltac:(lia)). lra.
Qed.

Lemma largest_point n (z : nat -> R) : exists m, (m <= n)%nat /\ forall i, (i <= n)%nat -> z i <= z m.
Proof.
  induction n as [| n (m & Hm & Hmax)].
  - exists O. split; [lia |]. intros i ->%Nat.le_0_r. lra.
  - destruct (Rle_dec (z m) (z (S n))); [exists (S n) | exists m].
    all: split; [lia |]; intros i [Hi%Hmax | ->]%Nat.le_succ_r; lra.
Qed.

(** Selection sort: the largest point goes last, and the last takes its place. *)
Lemma sort_points n : forall z (Q : R -> Prop),
  distinct n z -> (forall i, (i <= n)%nat -> Q (z i)) -> exists y, increasing n y /\ forall i, (i <= n)%nat -> Q (y i).
Proof.
  induction n; intros z Q Hz HQ; [exists z; split; [intros i k; lia | assumption] |].
  destruct (largest_point (S n) z) as (m & Hm & Hmax).
  destruct (IHn (update z m (z (S n))) (fun t => Q t /\ t < z m)) as (y & Hy & Hbelow).
  - intros i k Hi Hk. unfold update. destruct (Nat.eqb_spec i m), (Nat.eqb_spec k m); intros Heq%Hz; lia.
  - assert (Hother : forall k, (k <= S n)%nat -> k <> m -> Q (z k) /\ z k < z m).
    { intros k Hk Hne. split; [auto |]. destruct (Hmax k Hk) as [| Heq%Hz]; auto; lia. }
    intros i Hi. unfold update. destruct (Nat.eqb_spec i m); apply Hother; lia.
  - exists (update y (S n) (z m)). split.
    + intros i k Hik. rewrite (update_other _ _ _ i) by lia. unfold update.
      destruct (Nat.eqb_spec k (S n)); [apply Hbelow | apply Hy]; lia.
    + intros i Hi. unfold update. destruct (Nat.eqb_spec i (S n)); [auto | apply Hbelow; lia].
Qed.

Lemma divided_sorted n z h :
  distinct n z ->
  exists y, increasing n y /\ (forall i, (i <= n)%nat -> among n z (y i)) /\ divided n z h = divided n y h.
Proof.
  intros Hz. destruct (sort_points n z (among n z) Hz (among_node n z)) as (y & Hy & Hamong).
  exists y. repeat split; try assumption. apply increasing_distinct in Hy. rewrite !divided_leading by assumption.
  symmetry. apply (interpolate_unique n y h _ _ Hy (interpolate_degree n z h)). auto using interpolate_among.
Qed.

(** * The mean value bound *)

Lemma finite_choice n (Q : nat -> R -> Prop) :
  (forall i, (i < n)%nat -> exists t, Q i t) -> exists y, forall i, (i < n)%nat -> Q i (y i).
Proof.
  induction n; intros H; [exists (fun _ => 0); lia |].
  destruct IHn as [y Hy]; [auto |]. destruct (H n) as [t Ht]; [lia |].
  exists (update y n t). intros i Hi. unfold update. destruct (Nat.eqb_spec i n) as [-> |]; [| apply Hy; lia].
  assumption.
Qed.

Lemma rolle_between a b n y f f' :
  derivative_on a b f f' -> increasing (S n) y -> (forall i, (i <= S n)%nat -> a <= y i <= b /\ f (y i) = 0) ->
  exists y', increasing n y' /\ forall i, (i <= n)%nat -> a <= y' i <= b /\ f' (y' i) = 0.
Proof.
  intros Hf Hy Hroots.
  destruct (finite_choice (S n) (fun i t => y i < t < y (S i) /\ f' t = 0)) as [y' Hy'].
  - intros i Hi. pose proof (Hroots i ltac:(lia)). pose proof (Hroots (S i) Hi).
    apply rolle with f; [apply derivative_on_restrict with (1 := Hf); lra | apply Hy; lia | lra].
  - exists y'. split.
    + intros i k Hik. pose proof (Hy' i ltac:(lia)). pose proof (Hy' k ltac:(lia)).
      destruct (Nat.eq_dec (S i) k) as [<- | Hne]; [| specialize (Hy (S i) k ltac:(lia))]; lra.
    + intros i Hi. specialize (Hy' i ltac:(lia)).
      pose proof (Hroots i ltac:(lia)). pose proof (Hroots (S i) ltac:(lia)). lra.
Qed.

(** Where [h 0] meets a polynomial [n + 1] times, their derivatives meet [n] times, and so on down. *)
Lemma repeated_rolle a b n : forall (h : nat -> R -> R) c p y,
  (forall k, (k < n)%nat -> derivative_on a b (h k) (h (S k))) -> degree n c p -> increasing n y ->
  (forall i, (i <= n)%nat -> a <= y i <= b /\ h O (y i) - p (y i) = 0) ->
  exists t, a <= t <= b /\ h n t = INR (fact n) * c.
Proof.
  induction n; intros h c p y Hchain Hp Hy Hmeet.
  - exists (y O). specialize (Hmeet O (le_n _)). rewrite Hp in Hmeet. simpl. lra.
  - destruct (degree_derivative a b n c p Hp) as (p' & Hderivative & Hp').
    destruct (rolle_between a b n y _ _ (derivative_on_minus _ _ _ _ _ _ (Hchain O ltac:(lia)) Hderivative) Hy Hmeet)
      as (y' & Hy' & Hmeet').
    destruct (IHn (fun k => h (S k)) _ p' y' ltac:(intros; apply Hchain; lia) Hp' Hy' Hmeet') as (t & Ht & Hvalue).
    exists t. split; [assumption |]. rewrite Hvalue, fact_simpl, mult_INR. ring.
Qed.

Lemma divided_bound a b n M h z :
  distinct n z -> smooth a b n M h -> (forall i, (i <= n)%nat -> a <= z i <= b) ->
  Rabs (divided n z (h O)) <= M / INR (fact n).
Proof.
  intros Hz [Hchain HM] Hinside. destruct (sort_points n z (among n z) Hz (among_node n z)) as (y & Hy & Hamong).
  destruct (repeated_rolle a b n h _ _ y Hchain (interpolate_degree n z (h O)) Hy) as (t & Ht & Hvalue).
  - intros i (k & Hk & ->)%Hamong. rewrite interpolate_at_node by assumption. split; [auto | ring].
  - specialize (HM t Ht). pose proof (INR_fact_lt_0 n) as Hfact.
    rewrite Hvalue, <- divided_leading, Rabs_mult, Rabs_pos_eq in HM by (auto; lra).
    apply Rmult_le_reg_l with (1 := Hfact). apply Rle_trans with (1 := HM). right. field. lra.
Qed.

Theorem divided_differences_holds : divided_differences.
Proof.
  intros n z Hz. split; [| split]; intros.
  - now apply divided_leading.
  - now apply newton_form.
  - now apply divided_bound with a b.
Qed.

(** * More points than derivatives *)

Definition spaced (g : R) (n : nat) (y : nat -> R) : Prop := forall i, (i < n)%nat -> y i + g <= y (S i).

Lemma spaced_span g n y i k : spaced g n y -> (i <= k)%nat -> (k <= n)%nat -> (INR k - INR i) * g <= y k - y i.
Proof.
  intros H. induction 1 as [| k _ IH]; intros Hk; [lra |].
  specialize (H k Hk). specialize (IH ltac:(lia)). rewrite S_INR. lra.
Qed.

Lemma spaced_increasing g n y : 0 < g -> spaced g n y -> increasing n y.
Proof.
  intros Hg H i k [Hik Hk]. pose proof (spaced_span g n y i k H ltac:(lia) Hk). apply lt_INR in Hik. nra.
Qed.

(** Above order [q], a difference of order [t] subtracts two bounded values and divides by at least [t * g]. *)
Lemma divided_bound_spaced a b q g M h t :
  0 < g -> smooth a b q M h -> (q <= t)%nat ->
  forall y, spaced g t y -> (forall i, (i <= t)%nat -> a <= y i <= b) ->
  Rabs (divided t y (h O)) <= (2 / g) ^ (t - q) * M / INR (fact t).
Proof.
  intros Hg Hh. induction 1 as [| t Hq IH]; intros y Hy Hinside.
  - rewrite Nat.sub_diag, pow_O, Rmult_1_l.
    apply divided_bound with a b; eauto using increasing_distinct, spaced_increasing.
  - pose proof (IH y ltac:(intros i Hi; apply Hy; lia) ltac:(auto)) as Hfront.
    pose proof (IH (fun i => y (S i)) ltac:(intros i Hi; apply Hy; lia) ltac:(intros; apply Hinside; lia)) as Hback.
    pose proof (spaced_span g _ y O (S t) Hy ltac:(lia) (le_n _)) as Hspan. change (INR 0) with 0 in Hspan.
    assert (Ht : 0 < INR (S t)) by (apply lt_0_INR; lia).
    apply Rle_trans with (2 * ((2 / g) ^ (t - q) * M / INR (fact t)) * / (INR (S t) * g)).
    + simpl divided. unfold Rdiv at 1. rewrite Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos.
      * clear - Hfront Hback. split_Rabs; lra.
      * rewrite Rabs_inv, Rabs_pos_eq by nra. apply Rinv_le_contravar; nra.
    + right. rewrite Nat.sub_succ_l, fact_simpl, mult_INR by assumption. simpl pow.
      pose proof (INR_fact_lt_0 t). field. lra.
Qed.

Theorem divided_difference_bound_repaired_holds : divided_difference_bound_repaired.
Proof.
  intros a b q t g M h z Hq Hg Hh Hinside Hapart.
  assert (Hz : distinct t z).
  { intros i k Hi Hk Heq. destruct (Nat.eq_dec i k) as [| Hne]; [assumption |].
    specialize (Hapart i k Hi Hk Hne). rewrite Heq, Rminus_eq_0, Rabs_R0 in Hapart. lra. }
  destruct (divided_sorted t z (h O) Hz) as (y & Hy & Hamong & ->).
  apply divided_bound_spaced with a b; try assumption.
  - intros i Hi. specialize (Hy i (S i) ltac:(lia)).
    destruct (Hamong i ltac:(lia)) as (j & Hj & Ej), (Hamong (S i) Hi) as (k & Hk & Ek). rewrite Ej, Ek in *.
    specialize (Hapart k j Hk Hj ltac:(intros ->; lra)). rewrite Rabs_pos_eq in Hapart; lra.
  - intros i (k & Hk & ->)%Hamong. auto.
Qed.
